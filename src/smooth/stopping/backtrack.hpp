// The search along a step for a point that lowers a merit function, in every method that has one.
#pragma once

#include "core/function_ref.hpp"
#include "core/scalar.hpp"

namespace orthant::stopping {

/// Armijo's rule: a step of length t must change the merit by at most share t slope + allowance.
struct ArmijoRule {
  double slope;          ///< Of the merit along the step; not positive.
  double allowance = 0;  ///< The merit's rounding error, and any rise that the method tolerates.
  double share = 1e-4;   ///< The customary value (Nocedal and Wright, section 3.1).
  double first = 1;
  double shortest = 64 * epsilon;  ///< A shorter share of a step is lost in the step's rounding errors.

  [[nodiscard]] bool accepts(double length, double change) const {
    return change <= share * length * slope + allowance;
  }
};

struct Backtracked {
  double length = 0;  ///< 0 if none was accepted.
  int rejections = 0;

  explicit operator bool() const { return length > 0; }
};

/// `change_at(t)` moves the caller's trial point, and returns the change of the merit: infinity outside its domain.
/// `complete()` follows for a point that passes. It does the remaining work, such as derivatives, and may still refuse.
[[nodiscard]] Backtracked backtrack(const ArmijoRule& rule, FunctionRef<double(double)> change_at,
                                    FunctionRef<bool()> complete);

/// The search from a saddle point, where the slope is 0: whether a step of either sign, of at most `first`, gains a
/// quarter of what a negative `curvature` promises. The caller's trial point is then the last that was asked for.
[[nodiscard]] bool descend_by_curvature(double curvature, double first, double noise,
                                        FunctionRef<double(double)> change_at);

}  // namespace orthant::stopping
