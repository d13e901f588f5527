// Nonlinear least squares, and systems of nonlinear equations.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

using Jacobian = DenseOrSparse;

/// A residual that is not finite means that x is outside the domain, and shortens the step.
struct Residuals {
  Index count = 0;
  std::function<void(ConstVectorView x, VectorView r)> values{};
  /// `count` rows, and a column for each variable. If not given, dense finite differences.
  std::function<Jacobian(ConstVectorView x)> jacobian{};
};

struct ResidualOptions {
  /// For equations, the share of its first length to which the residual must fall: 1e-10 if unset. For least squares
  /// the same, or the largest cosine between the residual and a column of the Jacobian: 1e-8 if unset.
  /// If unset, the method also goes on for as long as x still gains digits.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};

  /// For least squares: one bound for each variable, infinite where there is none.
  ConstVectorView lower{};
  ConstVectorView upper{};
  /// For least squares. If unset they are computed, except for a sparse Jacobian of more than 1000 columns.
  std::optional<bool> standard_errors{};
};

struct ResidualReport : Report {
  double objective = 0;  ///< |r|^2 / 2
  double residual_norm = 0;
  double gradient_norm = 0;        ///< The largest entry of J^T r, projected if there are bounds.
  Index residual_evaluations = 0;  ///< Finite differences included.
  Index jacobian_evaluations = 0;
  /// The roots of the diagonal of s^2 (J^T J)^-1, with s^2 = |r|^2 / (rows - columns). Infinite for a variable that the
  /// data do not determine, 0 for one held by a bound, and empty unless there are more residuals than variables.
  Vector standard_errors;
};

using ResidualSolution = Result<Vector, ResidualReport>;

/// Minimises |r(x)|^2 / 2 by Levenberg-Marquardt, in More's scaled trust-region form.
[[nodiscard]] ORTHANT_API ResidualSolution nonlinear_least_squares(const Residuals& residuals, ConstVectorView x0,
                                                                   const ResidualOptions& options = {});

/// Solves r(x) = 0 by Newton's method with a line search. There are as many equations as variables.
[[nodiscard]] ORTHANT_API ResidualSolution solve_nonlinear(const Residuals& equations, ConstVectorView x0,
                                                           const ResidualOptions& options = {});

}  // namespace orthant
