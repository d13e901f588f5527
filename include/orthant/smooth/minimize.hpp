// Minimising a smooth function: without constraints, within bounds, or subject to A x = b.
//
//     auto [x, report] = minimize({.value = f, .gradient = g}, x0);
#pragma once

#include <limits>
#include <optional>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"
#include "orthant/smooth/objective.hpp"

namespace orthant {

enum class MinimizeMethod {
  automatic,  ///< `lbfgsb` with bounds; `newton` with a Hessian, `steihaug` with its product; otherwise `lbfgs`.
  gradient_descent,
  steepest_quadratic,  ///< Steepest descent in the norm of `inverse_metric`'s inverse.
  steepest_l1,         ///< One coordinate at a time, the steepest.
  heavy_ball,          ///< Polyak's momentum. Needs `lipschitz` and `strong_convexity`, or `step_size` and `momentum`.
  nesterov,            ///< Accelerated, with restarts.
  fletcher_reeves,     ///< This and the next two are nonlinear conjugate gradients.
  polak_ribiere,
  hager_zhang,
  bfgs,
  dfp,
  lbfgs,
  lbfgsb,
  newton,       ///< Damped, with the Hessian shifted where it is not positive definite.
  newton_cg,    ///< Newton's equation by conjugate gradients on Hessian products.
  dogleg,       ///< This and the next two are trust-region methods.
  steihaug,     ///< On Hessian products.
  trust_exact,  ///< The subproblem to full accuracy, hard case included.
};

enum class LineSearch {
  automatic,  ///< The one that the method's theory needs.
  fixed,      ///< `step_size`; or 1 / lipschitz; or 2 / (lipschitz + strong_convexity).
  exact,
  armijo,
  goldstein,
  wolfe,
  strong_wolfe,
};

/// How A x = b is kept.
enum class EqualityMethod {
  automatic,        ///< Newton, from wherever x0 is; `elimination` without a Hessian or with another method named.
  elimination,      ///< Any method, on a dense basis of the null space of A. Rows may be redundant.
  feasible_start,   ///< Newton from an x0 with A x0 = b.
  infeasible_start  ///< Newton on the primal and dual residuals, until a full step makes x feasible.
};

struct MinimizeOptions {
  MinimizeMethod method = MinimizeMethod::automatic;
  LineSearch line_search = LineSearch::automatic;

  /// The share of its first value to which the gradient's largest entry, or Newton's decrement, must fall.
  /// If unset it is 1e-8. Each variable must then also be right to three quarters of as many digits.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};

  /// One bound for each variable, infinite where there is none. The objective is never called outside them.
  ConstVectorView lower{};
  ConstVectorView upper{};

  std::optional<double> step_size{};
  /// Of the gradient: the largest curvature, L.
  std::optional<double> lipschitz{};
  /// The smallest curvature, mu.
  std::optional<double> strong_convexity{};
  std::optional<double> momentum{};
  /// The pairs of vectors that L-BFGS keeps; if unset from 30 for a small problem down to 6 for a large one.
  std::optional<Index> memory{};
  /// The first radius of a trust region; if unset, the length of the Cauchy step.
  std::optional<double> radius{};
  /// For `steepest_quadratic`: applies the inverse of a positive definite matrix.
  std::optional<LinearOperator> inverse_metric{};
  EqualityMethod equality_method = EqualityMethod::automatic;
  bool record_history = false;
};

struct MinimizeReport : Report {
  double objective = 0;
  /// The largest entry of the gradient: projected if there are bounds, and of the Lagrangian with A x = b.
  double gradient_norm = 0;
  std::optional<double> newton_decrement;
  Index value_evaluations = 0;  ///< Finite differences included.
  Index gradient_evaluations = 0;
  Index hessian_evaluations = 0;  ///< Matrices and products.

  /// With A x = b: the largest entry of A x - b, and the y with gradient + A^T y = 0.
  std::optional<double> primal_residual;
  Vector multipliers;

  /// With `record_history`: an entry for the start and for each iteration; the steps have none for the start.
  Vector objective_history;
  Vector gradient_history;
  Vector step_history;
  /// With `record_history`, from the last steps: about 1 for linear convergence, and 2 for quadratic.
  std::optional<double> convergence_order;
};

using Minimum = Result<Vector, MinimizeReport>;

[[nodiscard]] ORTHANT_API Minimum minimize(const Objective& objective, ConstVectorView x0,
                                           const MinimizeOptions& options = {});

/// Subject to A x = b.
[[nodiscard]] ORTHANT_API Minimum minimize(const Objective& objective, ConstVectorView x0, const SparseMatrix& A,
                                           ConstVectorView b, const MinimizeOptions& options = {});
[[nodiscard]] ORTHANT_API Minimum minimize(const Objective& objective, ConstVectorView x0, ConstMatrixView A,
                                           ConstVectorView b, const MinimizeOptions& options = {});

/// The q in errors[k + 1] = C errors[k]^q, fitted to the last errors that are above rounding level and falling.
/// Nothing if there are fewer than three.
[[nodiscard]] ORTHANT_API std::optional<double> convergence_order(ConstVectorView errors);

}  // namespace orthant
