// The public functions.
#include "core/fail.hpp"
#include "distributed/calls.hpp"
#include "linear/only_column.hpp"

namespace orthant::distributed {
namespace {

auto on_ranks_of(MPI_Comm communicator, const auto& call) {
  Ranks ranks(communicator);
  decltype(call(ranks)) answer;
  ranks.together([&] { answer = call(ranks); });
  return answer;
}

}  // namespace

Share share_of(const Ranks& ranks, Index rows) {
  if (rows < 0) fail(ErrorCode::invalid_argument, "rows is {}, but cannot be negative", rows);
  const RowRange own = ranks.team().share_of(rows);
  return {own.first, own.count};
}

Share share_of(MPI_Comm communicator, Index rows) {
  return on_ranks_of(communicator, [&](const Ranks& ranks) { return share_of(ranks, rows); });
}

Solution solve(MPI_Comm communicator, const SparseMatrix& A, ConstVectorView b, const SolveOptions& options,
               const std::string& petsc_options) {
  return on_ranks_of(communicator,
                     [&](Ranks& ranks) { return only_column(solve(ranks, A, as_column(b), options, petsc_options)); });
}

BlockSolution solve(MPI_Comm communicator, const SparseMatrix& A, ConstMatrixView B, const SolveOptions& options,
                    const std::string& petsc_options) {
  return on_ranks_of(communicator, [&](Ranks& ranks) { return solve(ranks, A, B, options, petsc_options); });
}

LeastSquaresSolution least_squares(MPI_Comm communicator, Features A, ConstVectorView b,
                                   const LeastSquaresOptions& options) {
  return on_ranks_of(communicator,
                     [&](Ranks& ranks) { return only_column(least_squares(ranks, A, as_column(b), options)); });
}

LeastSquaresBlockSolution least_squares(MPI_Comm communicator, Features A, ConstMatrixView B,
                                        const LeastSquaresOptions& options) {
  return on_ranks_of(communicator, [&](Ranks& ranks) { return least_squares(ranks, A, B, options); });
}

Fit fit(MPI_Comm communicator, ModelKind kind, Features X, ConstVectorView y, const FitOptions& options) {
  return on_ranks_of(communicator, [&](Ranks& ranks) { return fit(ranks, kind, X, y, options); });
}

KmeansFit fit_kmeans(MPI_Comm communicator, Features X, const KmeansOptions& options) {
  return on_ranks_of(communicator, [&](Ranks& ranks) { return fit_kmeans(ranks, X, options); });
}

}  // namespace orthant::distributed
