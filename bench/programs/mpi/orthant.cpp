// Orthant's distributed solve, on the input of petsc.cpp.
#include "distributed/shares.hpp"
#include "measure.hpp"

namespace orthant::bench {
namespace {

void iterate(benchmark::State& state, Preconditioner preconditioner) {
  const SparseMatrix A = gallery::poisson3d(100);
  const Vector b = random_vector(A.rows());
  const distributed::Share own = distributed::share_of(MPI_COMM_WORLD, A.rows());
  const SparseMatrix rows = testing::rows_of(A, own);
  const SolveOptions options{.method = SolveMethod::cg, .preconditioner = preconditioner};
  MPI_Barrier(MPI_COMM_WORLD);
  measure(
      state, [&] { return distributed::solve(MPI_COMM_WORLD, rows, testing::rows_of(b, own), options); },
      [&](const Solution& answer) {
        state.counters["steps"] = static_cast<double>(answer.report.iterations);
        return relative_error(times(A, testing::whole_of(answer.x, own, A.rows())), b);
      });
}
ORTHANT_BENCHMARK("jacobi", 1, iterate, Preconditioner::jacobi);
ORTHANT_BENCHMARK("amg", 1, iterate, Preconditioner::amg);

}  // namespace
}  // namespace orthant::bench
