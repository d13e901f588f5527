// Problems of order 4 to 100, on which starting threads and allocating must not cost more than the work.
#include "measure.hpp"
#include "orthant/conic/quadratic_program.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/smooth/minimize.hpp"

namespace orthant::bench {
namespace {

void dense(benchmark::State& state) {
  const Matrix A = random_matrix(state.range(), state.range());
  const Vector b = random_vector(A.rows());
  measure(state, [&] { return solve(A, b).x; }, [&](const Vector& x) { return backward_error(A, x, b); });
}

void sparse(benchmark::State& state) {
  const SparseMatrix A = gallery::poisson2d(std::llround(std::sqrt(state.range())));
  const Vector b = random_vector(A.rows());
  measure(state, [&] { return solve(A, b).x; }, [&](const Vector& x) { return backward_error(A, x, b); });
}

void tall(benchmark::State& state) {
  const Matrix A = random_matrix(2 * state.range(), state.range());
  const Vector b = random_vector(A.rows());
  measure(state, [&] { return least_squares(A, b).x; }, [&](const Vector& x) { return least_squares_error(A, x, b); });
}

void decomposition(benchmark::State& state) {
  const Matrix A = random_matrix(state.range(), state.range());
  measure(
      state, [&] { return svd(A); },
      [&](const Svd<double>& parts) { return svd_error(A, parts.U, parts.values, parts.V); });
}

void smooth(benchmark::State& state) {
  const Objective f = quadratic_objective(random_positive_definite(state.range()), random_vector(state.range()));
  const Vector start(state.range());
  measure(
      state, [&] { return minimize(f, start, {.method = MinimizeMethod::lbfgs}); },
      [](const Minimum& found) { return found.report.gradient_norm; });
}

void program(benchmark::State& state) {
  const Index n = state.range();
  const QuadraticProgram qp{.Q = random_positive_definite(n),
                            .c = random_vector(n),
                            .A = random_matrix(n / 2, n),
                            .row_lower = random_vector(n / 2)};
  measure(state, [&] { return optimize(qp); }, [](const QpSolution& found) { return found.report.duality_gap; });
}

void at_small_sizes(benchmark::internal::Benchmark* each) {
  each->Arg(4)->Arg(16)->Arg(49)->Arg(100)->Iterations(100)->UseRealTime()->Unit(benchmark::kSecond);
}
BENCHMARK(dense)->Name("small/dense")->Apply(at_small_sizes);
BENCHMARK(sparse)->Name("small/sparse")->Apply(at_small_sizes);
BENCHMARK(tall)->Name("small/least_squares")->Apply(at_small_sizes);
BENCHMARK(decomposition)->Name("small/svd")->Apply(at_small_sizes);
BENCHMARK(smooth)->Name("small/lbfgs")->Apply(at_small_sizes);
BENCHMARK(program)->Name("small/qp")->Apply(at_small_sizes);

}  // namespace
}  // namespace orthant::bench
