// Residuals as the methods see them: counted, checked, and with a Jacobian.
#pragma once

#include "orthant/smooth/residuals.hpp"
#include "smooth/box.hpp"

namespace orthant::smooth {

struct ResidualPoint {
  Vector x;
  Vector r;
  double norm = infinity;  ///< Of r; infinite outside the domain.
};

class ResidualEvaluator {
 public:
  /// Counts in `report`.
  ResidualEvaluator(const Residuals& residuals, ConstVectorView x0, Box box, ResidualReport& report);

  void evaluate(ResidualPoint& point);
  /// Nothing if it is not finite.
  [[nodiscard]] std::optional<Jacobian> jacobian(const ResidualPoint& point);

 private:
  const Residuals& residuals_;
  Box box_;
  ResidualReport& report_;
  Vector typical_;
};

[[nodiscard]] LinearOperator as_operator(const Jacobian& J);

}  // namespace orthant::smooth
