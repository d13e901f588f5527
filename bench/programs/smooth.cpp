// Orthant on smooth minimisation.
#include <numeric>

#include "measure.hpp"
#include "objectives.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/smooth/minimize.hpp"
#include "support/mgh.hpp"

namespace orthant::bench {
namespace {

void lbfgs(benchmark::State& state, Index n) {
  const Vector start = rosenbrock_start(n);
  measure(state, [&] { return minimize({.value_and_gradient = rosenbrock}, start).x; }, rosenbrock_error);
}
ORTHANT_BENCHMARK("lbfgs", 1, lbfgs, rosenbrock_size);

/// A chain of springs, each also tied to a point of a wave. python_peers.py has the same function.
void lbfgsb(benchmark::State& state, Index n) {
  Vector wave(n);
  for (Index i = 0; i < n; ++i) wave[i] = std::sin(0.01 * static_cast<double>(i));
  const auto chain = [&](ConstVectorView x, VectorView g) {
    double value = 0;
    double before = 0;
    for (Index i = 0; i < n; ++i) {
      const double after = i + 1 < n ? x[i + 1] - x[i] : 0;
      value += (0.02 * (x[i] - wave[i]) * (x[i] - wave[i]) + after * after) / 2;
      g[i] = 0.02 * (x[i] - wave[i]) + std::exchange(before, after) - after;
    }
    return value;
  };
  const auto projected_gradient = [&](const Vector& x) {
    Vector g(n);
    chain(x, g);
    double largest = 0;
    for (Index i = 0; i < n; ++i) largest = std::max(largest, std::abs(std::min(x[i], g[i])));
    return largest;
  };
  const Vector start(n, 0.5);
  const Vector zeros(n);
  measure(
      state, [&] { return minimize({.value_and_gradient = chain}, start, {.lower = zeros}).x; }, projected_gradient);
}
ORTHANT_BENCHMARK("lbfgsb", 1, lbfgsb, 100'000);

/// sum (exp(x) - c x) + |U^T x|^2 / 2
void newton(benchmark::State& state, bool as_dense) {
  constexpr Index n = 5000;
  const Matrix U = random_matrix(n, 50);
  const Matrix outer = as_dense ? product(U, U, Transpose::no, Transpose::yes) : Matrix();
  const Vector c = random_vector(n);
  const auto value_and_gradient = [&](ConstVectorView x, VectorView g) {
    const Vector pull = U * product(U, x, Transpose::yes);
    double value = 0;
    for (Index i = 0; i < n; ++i) {
      value += std::exp(x[i]) + (pull[i] / 2 - c[i] - 1.5) * x[i];
      g[i] = std::exp(x[i]) + pull[i] - c[i] - 1.5;
    }
    return value;
  };
  const auto hessian = [&](ConstVectorView x) -> Hessian {
    Vector diagonal(x);
    for (double& entry : diagonal) entry = std::exp(entry);
    if (!as_dense) return LowRankHessian{std::move(diagonal), U};
    Matrix H = outer;
    for (Index i = 0; i < n; ++i) H(i, i) += diagonal[i];
    return H;
  };
  const auto gradient_norm = [&](const Vector& x) {
    Vector g(n);
    value_and_gradient(x, g);
    return std::sqrt(std::inner_product(g.begin(), g.end(), g.begin(), 0.0) / n);
  };
  measure(
      state, [&] { return minimize({.value_and_gradient = value_and_gradient, .hessian = hessian}, Vector(n)).x; },
      gradient_norm);
}
ORTHANT_BENCHMARK("newton_low_rank", 5, newton, false);
ORTHANT_BENCHMARK("newton_dense", 1, newton, true);

/// The geometric mean of the evaluations until each published minimum is first reached.
void mgh(benchmark::State& state, int cost_of_failure) {
  const auto count_evaluations = [&] {
    double logarithms = 0;
    for (const testing::MghProblem& problem : testing::mgh_problems()) {
      int calls = 0;
      int needed = cost_of_failure;
      const auto counted = [&](ConstVectorView x, VectorView g) {
        const double value = problem.evaluate(x.data(), g.data());
        ++calls;
        if (problem.is_solved_by(value)) needed = std::min(needed, calls);
        return value;
      };
      static_cast<void>(minimize({.value_and_gradient = counted}, problem.start));
      logarithms += std::log(needed);
    }
    return state.counters["evaluations"] = std::exp(logarithms / static_cast<double>(testing::mgh_problems().size()));
  };
  measure(state, count_evaluations, [](const auto& /*count*/) { return 0.0; });
}
ORTHANT_BENCHMARK("mgh", 1, mgh, 5000);

}  // namespace
}  // namespace orthant::bench
