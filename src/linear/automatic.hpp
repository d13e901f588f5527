// `solve` for a sparse matrix with no method named: factorize, or iterate?
#pragma once

#include "core/stopwatch.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

/// Either way the tolerance bounds the backward error, and if the first choice fails the other follows.
[[nodiscard]] SolveReport solve_automatically(const SparseMatrix& A, ConstMatrixView B, MatrixView X,
                                              const SolveOptions& options, Stopwatch clock);

}  // namespace orthant
