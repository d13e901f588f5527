// The one test of a point and its multipliers, behind check_kkt and the status of every method.
#pragma once

#include "constrained/problem.hpp"

namespace orthant::constrained {

/// The sizes below which an entry of the gradient, or a row's value, is judged absolutely. Unset, they are 1.
struct Floors {
  double gradient = 1;
  Vector rows{};
};

class KktMeter {
 public:
  explicit KktMeter(const Problem& problem);

  [[nodiscard]] KktResiduals measure(const Point& point, ConstVectorView multipliers, const Floors& floors);

 private:
  const Problem& problem_;
  Vector residual_;
  Vector scale_;
};

/// The multipliers of the projection of minus the gradient onto the steps that worsen no constraint, to first order.
[[nodiscard]] Vector fit_multipliers(const Problem& problem, const Point& point);

}  // namespace orthant::constrained
