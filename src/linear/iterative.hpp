// `solve` by a Krylov method.
#pragma once

#include "core/stopwatch.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

[[nodiscard]] inline bool is_iterative(SolveMethod method) { return method == SolveMethod::cg; }

[[nodiscard]] SolveReport solve_iteratively(const SparseMatrix& A, ConstMatrixView B, MatrixView X,
                                            const SolveOptions& options, Stopwatch clock);
[[nodiscard]] SolveReport solve_iteratively(ConstMatrixView A, ConstMatrixView B, MatrixView X,
                                            const SolveOptions& options, Stopwatch clock);
[[nodiscard]] SolveReport solve_iteratively(const LinearOperator& A, ConstMatrixView B, MatrixView X,
                                            const SolveOptions& options, Stopwatch clock);

}  // namespace orthant
