// Work that should grow linearly, at two sizes each.
#include "measure.hpp"
#include "orthant/linear/banded.hpp"
#include "orthant/linear/block.hpp"
#include "orthant/linear/solve.hpp"
#include "support/optimal_control.hpp"

namespace orthant::bench {
namespace {

void banded(benchmark::State& state, Index n) {
  Matrix diagonals = random_matrix(5, n);
  for (Index j = 0; j < n; ++j) diagonals(2, j) += 5;
  const SparseMatrix A = BandedMatrix(diagonals, 2).to_sparse();
  diagonals = Matrix();
  const Vector b = random_vector(n);
  measure(state, [&] { return solve(A, b).x; }, [&](const Vector& x) { return relative_error(times(A, x), b); });
}
ORTHANT_BENCHMARK("banded_small", 1, banded, 1'000'000);
ORTHANT_BENCHMARK("banded_large", 1, banded, 10'000'000);

void low_rank(benchmark::State& state, Index n) {
  const Vector diagonal(n, std::sqrt(static_cast<double>(n)));
  const Matrix B = random_matrix(n, 10, 1);
  const Matrix C = random_matrix(10, n, 2);
  const Vector b = random_vector(n, 3);
  const auto error_of = [&](const Vector& x) {
    Vector image = times(B, times(C, x));
    for (Index i = 0; i < n; ++i) image[i] += diagonal[i] * x[i];
    return relative_error(image, b);
  };
  measure(state, [&] { return solve(DiagonalPlusLowRank{diagonal, B, C}, b).x; }, error_of);
}
ORTHANT_BENCHMARK("low_rank_small", 1, low_rank, 500'000);
ORTHANT_BENCHMARK("low_rank_large", 1, low_rank, 5'000'000);

void multigrid(benchmark::State& state, Index size) {
  const SparseMatrix A = gallery::poisson3d(size);
  const Vector b = random_vector(A.rows());
  const SolveOptions options{.method = SolveMethod::cg, .preconditioner = Preconditioner::amg, .tolerance = 1e-8};
  measure(
      state, [&] { return solve(A, b, options).x; }, [&](const Vector& x) { return relative_error(times(A, x), b); });
}
ORTHANT_BENCHMARK("amg_small", 1, multigrid, 100);
ORTHANT_BENCHMARK("amg_large", 1, multigrid, 216);

void control(benchmark::State& state, Index steps) {
  const testing::OptimalControl problem(steps);
  const NonlinearProgram program = problem.program();
  const Vector start(problem.variables());
  measure(
      state, [&] { return minimize_constrained(program, start); },
      [&](const ConstrainedSolution& answer) {
        return answer.report.converged() ? problem.error(answer.x.data(), answer.report.multipliers.constraints.data())
                                         : 1;
      });
}
ORTHANT_BENCHMARK("control_small", 1, control, 3334);
ORTHANT_BENCHMARK("control_large", 1, control, 33340);

}  // namespace
}  // namespace orthant::bench
