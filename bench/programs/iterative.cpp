// Orthant's iterative methods.
#include "orthant/linear/solve.hpp"
#include "problems.hpp"

namespace orthant::bench {
namespace {

void iterate(benchmark::State& state, const char* matrix, Index size, SolveMethod method,
             Preconditioner preconditioner) {
  const SparseMatrix A = gallery::generate(matrix, size);
  const Vector b = random_vector(A.rows());
  measure(
      state, [&] { return solve(A, b, {.method = method, .preconditioner = preconditioner, .tolerance = 1e-8}); },
      [&](const Solution& answer) {
        state.counters["steps"] = static_cast<double>(answer.report.iterations);
        return relative_error(times(A, answer.x), b);
      });
}
ORTHANT_BENCHMARK("cg", 1, iterate, "poisson3d", 100, SolveMethod::cg, Preconditioner::jacobi);

}  // namespace
}  // namespace orthant::bench
