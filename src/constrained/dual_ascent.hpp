// Maximising the dual function d(y) = min over x of f(x) - y^T M x, plus the least y^T s over the s within the bounds
// of M x. The first part is smooth if f is strictly convex, and the second is a box's conjugate, so this is a job for
// accelerated proximal gradient.
#pragma once

#include "constrained/run.hpp"
#include "orthant/constrained/dual.hpp"

namespace orthant::constrained {

struct DualProblem {
  const NonlinearProgram& whole;  ///< With linear constraints only.
  Index variables;
  /// Whether M holds the variables' bounds too, besides the rows. Otherwise `minimize` keeps to them.
  bool prices_bounds;
  bool is_quadratic;
  /// Sets point.x to the minimiser of f(x) - prices^T x, and the value and gradient of f there.
  FunctionRef<void(ConstVectorView prices, smooth::Iterate& point)> minimize;
};

[[nodiscard]] DualSolution ascend_dual(const DualProblem& dual, const DualOptions& options, const Stopwatch& clock);

}  // namespace orthant::constrained
