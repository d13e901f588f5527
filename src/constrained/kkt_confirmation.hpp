// The KKT residuals have floors that suit variables of about unit size. A point that passes them is therefore tested
// again in ways that do not depend on units: by what its errors are worth in the objective.
#pragma once

#include "constrained/kkt_residuals.hpp"
#include "nonsmooth/confirmation.hpp"

namespace orthant::constrained {

class KktConfirmation {
 public:
  /// It borrows `steepest`, which starts as zeros, for the largest magnitude of each entry of the gradient.
  KktConfirmation(Problem& problem, double tolerance, double start_size, VectorView steepest);

  /// It must see every point that is judged.
  void observe(const Point& point);

  /// Raises the feasibility and the complementarity to what each constraint's own terms make of them.
  void measure_constraints(const Point& point, ConstVectorView multipliers, KktResiduals& residuals) const;
  /// `errors` are those in the gradient's equation.
  [[nodiscard]] bool is_still_falling(const Point& point, ConstVectorView errors) const {
    return journey_.is_still_falling(point.x, point.value, errors);
  }
  /// Lowers the floor of each entry whose error, though small, lasts far enough to matter. Returns whether any did.
  /// It evaluates the functions only for an error that has never fallen, or whose variable is huge.
  [[nodiscard]] bool lower_floors(const Point& point, ConstVectorView multipliers, ConstVectorView errors,
                                  Floors& floors);

  bool stays_feasible = false;  ///< Whether the objective must not be evaluated where an inequality is violated.

 private:
  /// A change of the objective that matters.
  [[nodiscard]] double notable_gain(const Point& point) const;
  /// Whether entry j of the Lagrangian's gradient is much the same after this move of its variable.
  [[nodiscard]] bool slope_lasts(const Point& point, ConstVectorView y, Index j, double slope, double move);

  Problem& problem_;
  double tolerance_;
  double slack_;
  double start_size_;
  VectorView steepest_;
  double farthest_ = 0;
  nonsmooth::Journey journey_;
};

/// Whether some multiplier's term dwarfs the gradient, as near a minimum that has no multipliers.
[[nodiscard]] bool has_huge_multipliers(const Point& point, ConstVectorView y, double gradient_floor);

}  // namespace orthant::constrained
