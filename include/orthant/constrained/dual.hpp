// Solving a strictly convex problem by maximising its Lagrangian dual, which bounds the optimum from below.
#pragma once

#include <vector>

#include "orthant/constrained/nonlinear_program.hpp"

namespace orthant {

struct DualOptions {
  std::optional<double> tolerance{};  ///< On every KKT residual; by default 1e-8.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};  ///< Its `objective` is the dual function's value.
  /// For minimize_separable: an x at which every objective is finite. If empty, it tries 0 and then a point inside
  /// the bounds.
  ConstVectorView start{};
};

struct DualReport : Report {
  double objective = 0;
  KktResiduals residuals;
  Multipliers multipliers;
  /// The best bounds on the optimum after each iteration. The upper ones are for a QP: the objective at the feasible
  /// point nearest to x, renewed at iterations 1, 2, 4, 8 and so on, and at the end.
  Vector lower_bounds;
  Vector upper_bounds;
};

using DualSolution = Result<Vector, DualReport>;

/// Q must be positive definite; it is factorized once. Unless the solve converges, x is the best feasible point.
[[nodiscard]] ORTHANT_API DualSolution optimize_by_dual(const QuadraticProgram& program,
                                                        const DualOptions& options = {});

/// One block of variables of a separable problem.
struct Subproblem {
  Objective objective{};  ///< Strictly convex.
  Coefficients A{};       ///< The block's columns of the linking constraints.
  Vector lower{};
  Vector upper{};
  /// If given, it sets x to the minimiser of objective(x) - prices^T x within the bounds. Otherwise `minimize` does.
  std::function<void(ConstVectorView prices, VectorView x)> solve{};
};

/// Minimises the sum of the blocks' objectives, subject to row_lower <= sum of A x <= row_upper. The threads share
/// the blocks, so their functions are called at once. x holds one block after another.
[[nodiscard]] ORTHANT_API DualSolution minimize_separable(const std::vector<Subproblem>& blocks,
                                                          ConstVectorView row_lower, ConstVectorView row_upper,
                                                          const DualOptions& options = {});

}  // namespace orthant
