// Which Krylov methods and preconditioner `solve` takes, and how it runs them, whoever implements them.
#pragma once

#include "iterative/krylov.hpp"
#include "linear/iterative.hpp"

namespace orthant {

enum class DiagonalSigns { positive, nonzero, some_zero, unknown };

[[nodiscard]] DiagonalSigns signs_of(ConstVectorView diagonal, Team team = {});

/// What the choices depend on.
struct MatrixTraits {
  Index rows = 0;
  bool symmetric = false;
  DiagonalSigns signs = DiagonalSigns::unknown;
  bool is_sparse = false;
};

[[nodiscard]] inline bool needs_symmetry(SolveMethod method) {
  return method == SolveMethod::cg || method == SolveMethod::minres;
}

/// Whether the options ask for a Krylov method. Throws if they name a factorization and a preconditioner.
[[nodiscard]] bool asks_to_iterate(const SolveOptions& options);

/// The one that the options name, or else the one that suits.
[[nodiscard]] Preconditioner preconditioner_for(const MatrixTraits& traits, SolveMethod method,
                                                const SolveOptions& options);

/// Throws unless the caller's own preconditioner, if there is one, is square with this many rows.
void require_preconditioner_for(Index rows, const SolveOptions& options);

/// Solves for each column of B in turn, from its start. The report lacks the names of the method and preconditioner.
[[nodiscard]] SolveReport run_on_columns(KrylovMethod& method, const KrylovSystem& system, ConstMatrixView B,
                                         MatrixView X, const SolveOptions& options, Stopwatch clock);

/// Calls run(method, X) with the methods that suit. One that breaks down or stalls hands over to the next, and a limit
/// ends the solve.
[[nodiscard]] SolveReport run_methods(const MatrixTraits& traits, const SolveOptions& options, MatrixView X,
                                      FunctionRef<SolveReport(SolveMethod, MatrixView)> run);

/// What came of the iteration with which `auto` may start.
struct IterationTrial {
  std::optional<SolveReport> report;  ///< Nothing if no preconditioner could be built.
  std::string failure;                ///< What there is to say if a factorization follows.

  /// Whether it ended in a way that leaves nothing for a factorization to try.
  [[nodiscard]] bool is_final(const SolveOptions& options) const;
};

[[nodiscard]] IterationTrial try_iterating(FunctionRef<SolveReport()> iterate);

}  // namespace orthant
