// Problems for Newton's method that are ready-made, each on its own structure. None needs a feasible start.
// Where the set is empty the status is not `converged`, and where it is unbounded it is `dual_infeasible`.
#pragma once

#include <span>

#include "orthant/smooth/minimize.hpp"

namespace orthant {

enum class CenteringMethod {
  infeasible_start,  ///< Newton from any x > 0.
  primal,            ///< Newton from a feasible point, which is found first unless `start` is one.
  dual,              ///< Newton on the dual function, in as many variables as A has rows.
};

struct CenteringOptions {
  /// For equality_center only.
  CenteringMethod method = CenteringMethod::infeasible_start;
  /// As for `minimize`.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  /// A first x. For the dual method, first multipliers; for a matrix, its entries column after column.
  ConstVectorView start{};
};

/// The analytic centre of A x < b: it minimises -sum log(b - A x).
[[nodiscard]] ORTHANT_API Minimum analytic_center(const SparseMatrix& A, ConstVectorView b,
                                                  const CenteringOptions& options = {});
[[nodiscard]] ORTHANT_API Minimum analytic_center(ConstMatrixView A, ConstVectorView b,
                                                  const CenteringOptions& options = {});

/// The analytic centre of A x = b, x > 0: it minimises -sum log x.
[[nodiscard]] ORTHANT_API Minimum equality_center(const SparseMatrix& A, ConstVectorView b,
                                                  const CenteringOptions& options = {});
[[nodiscard]] ORTHANT_API Minimum equality_center(ConstMatrixView A, ConstVectorView b,
                                                  const CenteringOptions& options = {});

/// The positive definite X that minimises -log det X subject to trace(A[i] X) = b[i], for symmetric A[i] of one order.
/// Block elimination leaves a system with one row for each constraint, not one for each entry of X.
[[nodiscard]] ORTHANT_API Result<Matrix, MinimizeReport> matrix_center(std::span<const Matrix> A, ConstVectorView b,
                                                                       const CenteringOptions& options = {});

/// An arc's cost at some flow. The curvature must be positive; a value of infinity marks a flow that is not allowed.
struct ArcCost {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// Arc k carries flow from node tails[k] to node heads[k]. At each node, the flow out less the flow in is its supply.
struct Network {
  ConstIndexView tails;
  ConstIndexView heads;
  ConstVectorView supplies;
  std::function<ArcCost(Index arc, double flow)> cost;
};

/// The flows of least total cost; each step factorizes the graph's weighted Laplacian. Zero flow, or `start`, must have
/// a finite cost. The multipliers are the nodes' potentials, 0 at one node of each connected part.
[[nodiscard]] ORTHANT_API Minimum minimize_flow(const Network& network, const CenteringOptions& options = {});

}  // namespace orthant
