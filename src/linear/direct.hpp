// `solve` by factorization.
#pragma once

#include <functional>
#include <vector>

#include "core/scalar.hpp"
#include "core/stopwatch.hpp"
#include "linear/square_matrix.hpp"

namespace orthant {

inline constexpr double default_backward_error = 1e-14;
/// Where A is singular to working precision, an x with a larger relative residual is no solution.
inline constexpr double largest_credible_residual = 1e-3;

/// One way to factorize.
struct Attempt {
  std::string_view name;
  std::function<Equilibrated()> factorize;
  /// Its factor may be too crude for A, or break down where A is regular. Never the last attempt.
  bool is_suspect = false;
  bool single_precision = false;
  double rounding = 8 * epsilon;  ///< The backward error above which a suspect factor counts as too crude.
};

/// Tries the attempts in order until one gives an answer that passes the check. X changes only if it returns.
[[nodiscard]] SolveReport solve_by_attempts(const CheckedMatrix& A, const std::vector<Attempt>& attempts,
                                            ConstMatrixView B, MatrixView X, const SolveOptions& options,
                                            Stopwatch clock);

/// With the factorizations that the options and the structure of A allow, cheapest first.
[[nodiscard]] SolveReport solve_directly(const SquareMatrix& A, ConstMatrixView B, MatrixView X,
                                         const SolveOptions& options, Stopwatch clock);

}  // namespace orthant
