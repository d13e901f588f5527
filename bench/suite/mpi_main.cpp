// The orthant-bench-mpi program, which orthant-bench starts on the ranks.
#include "cli/mpi/world.hpp"
#include "orthant/distributed/distributed.hpp"
#include "suite/commands.hpp"

namespace orthant::bench {
namespace {

/// A roll call comes first, because a rank that has failed cannot join a new collective call.
MPI_Comm all_ranks() {
  cli::mpi::world().roll_call();
  return MPI_COMM_WORLD;
}

cli::ExitCode measure_on_ranks(const cli::Invocation& invocation) {
  const Solvers solvers{
      .solve = [](const SparseMatrix& A, ConstVectorView b,
                  const SolveOptions& options) { return distributed::solve(all_ranks(), A, b, options); },
      .least_squares = [](ConstMatrixView A,
                          ConstVectorView b) { return distributed::least_squares(all_ranks(), A, b); },
      .fit = [](ModelKind kind, ConstMatrixView X, ConstVectorView y,
                const FitOptions& options) { return distributed::fit(all_ranks(), kind, X, y, options); },
      .fit_kmeans = [](ConstMatrixView X,
                       const KmeansOptions& options) { return distributed::fit_kmeans(all_ranks(), X, options); }};
  return measure(partitioned_cases(), solvers, cli::mpi::world().team(), invocation);
}

}  // namespace
}  // namespace orthant::bench

int main(int argc, char** argv) {
  using namespace orthant;
  return cli::mpi::run_on_ranks("orthant-bench-mpi", {bench::measure_command(bench::measure_on_ranks)}, argc, argv);
}
