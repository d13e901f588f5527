// `solve` by factorization.
#pragma once

#include "core/stopwatch.hpp"
#include "linear/square_matrix.hpp"

namespace orthant {

inline constexpr double default_backward_error = 1e-14;

/// Tries the factorizations that the options allow, cheapest first, until one gives an answer that passes the check.
[[nodiscard]] SolveReport solve_directly(const SquareMatrix& A, ConstMatrixView B, MatrixView X,
                                         const SolveOptions& options, Stopwatch clock);

}  // namespace orthant
