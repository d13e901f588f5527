// `solve` by a Krylov method.
#pragma once

#include "core/stopwatch.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

[[nodiscard]] inline bool is_iterative(SolveMethod method) {
  return method == SolveMethod::cg || method == SolveMethod::minres || method == SolveMethod::gmres ||
         method == SolveMethod::fgmres || method == SolveMethod::bicgstab;
}

/// What the tolerance bounds.
enum class Criterion { relative_residual, backward_error };

/// With the method `automatic`, each tries the methods that suit A and the preconditioner until one converges.
[[nodiscard]] SolveReport solve_iteratively(const SparseMatrix& A, ConstMatrixView B, MatrixView X,
                                            const SolveOptions& options, Stopwatch clock,
                                            Criterion criterion = Criterion::relative_residual);
[[nodiscard]] SolveReport solve_iteratively(ConstMatrixView A, ConstMatrixView B, MatrixView X,
                                            const SolveOptions& options, Stopwatch clock);
[[nodiscard]] SolveReport solve_iteratively(const LinearOperator& A, ConstMatrixView B, MatrixView X,
                                            const SolveOptions& options, Stopwatch clock);

/// "cg with amg ended as stalled after 12 iterations"
[[nodiscard]] std::string describe_failure(const SolveReport& report);

}  // namespace orthant
