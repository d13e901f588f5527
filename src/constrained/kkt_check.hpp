// The KKT residuals have floors that suit variables of about unit size. A point that passes them is measured again,
// with each constraint beside its own terms and each variable in its own unit (smooth/stopping/distance.hpp).
#pragma once

#include "constrained/kkt_residuals.hpp"
#include "smooth/stopping/distance.hpp"
#include "smooth/stopping/runaway.hpp"

namespace orthant::constrained {

class ScaledKktCheck {
 public:
  ScaledKktCheck(Problem& problem, double tolerance);

  /// Raises each residual to what this check makes of it, on the scale of the tolerance.
  void raise(KktResiduals& residuals, const Point& point, ConstVectorView multipliers);

  /// With 0 for the constraints that the point is not on.
  [[nodiscard]] ConstVectorView active_multipliers(const Point& point, ConstVectorView multipliers);

  stopping::RunawayDetector runaway;
  bool stays_feasible = false;  ///< Whether the objective must not be evaluated where an inequality is violated.

 private:
  /// Sets `active_`, and returns the worst violation.
  [[nodiscard]] double measure_constraints(const Point& point, ConstVectorView multipliers);

  Problem& problem_;
  double tolerance_;
  double accuracy_;
  Vector active_;
};

}  // namespace orthant::constrained
