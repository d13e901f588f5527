// The functions of distributed.hpp, for a face that has its own work to do inside Ranks::together.
#pragma once

#include "distributed/ranks.hpp"
#include "orthant/distributed/distributed.hpp"

namespace orthant::distributed {

[[nodiscard]] Share share_of(const Ranks& ranks, Index rows);
[[nodiscard]] BlockSolution solve(Ranks& ranks, const SparseMatrix& A, ConstMatrixView B, const SolveOptions& options,
                                  const std::string& petsc_options);
[[nodiscard]] LeastSquaresBlockSolution least_squares(Ranks& ranks, Features A, ConstMatrixView B,
                                                      const LeastSquaresOptions& options);
[[nodiscard]] Fit fit(Ranks& ranks, ModelKind kind, Features X, ConstVectorView y, const FitOptions& options);
[[nodiscard]] KmeansFit fit_kmeans(Ranks& ranks, Features X, const KmeansOptions& options);

/// The columns of the ranks that have rows. Throws if those differ.
[[nodiscard]] Index agreed_columns(Team team, const char* name, Index rows, Index cols);

}  // namespace orthant::distributed
