// Orthant's proximal operators and accelerated method, and the plain ways that they are compared with.
#include <numeric>

#include "measure.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"

namespace orthant::bench {
namespace {

constexpr Index long_size = 10'000'000;

/// Each of the operators that read one array and write one, in turn.
void elementwise(benchmark::State& state, Index n) {
  const Vector v = random_vector(n);
  Vector x(n);
  const std::array operators{prox::squared_l2(),  prox::elastic_net(0.3, 1),  prox::huber(0.2), prox::hinge(),
                             prox::nonnegative(), prox::l_infinity_ball(0.5), prox::l1(0.5)};
  const auto apply_all = [&] {
    for (const ProximalOperator& g : operators) g.apply(v, 1, x);
    return x.view();
  };
  Vector expected = v;
  for (double& entry : expected) entry = std::abs(entry) > 0.5 ? entry - std::copysign(0.5, entry) : 0;
  measure(state, apply_all, [&](ConstVectorView result) { return relative_error(result, expected); });
  state.counters["bytes"] = 16 * static_cast<double>(n) * operators.size();
}
ORTHANT_BENCHMARK("elementwise", 8, elementwise, long_size);

Vector simplex_by_sorting(ConstVectorView v, double total) {
  Vector x(v);
  std::sort(x.begin(), x.end(), std::greater<>());
  double sum = -total;
  double level = 0;
  for (Index k = 0; k < x.size() && x[k] > (sum + x[k]) / static_cast<double>(k + 1); ++k)
    level = (sum += x[k]) / static_cast<double>(k + 1);
  for (Index j = 0; j < x.size(); ++j) x[j] = std::max(v[j] - level, 0.0);
  return x;
}

/// A simplex that keeps a few thousand entries, and an l1 ball that keeps a tenth of them.
void projections(benchmark::State& state, bool by_sorting) {
  constexpr double radius = 5e4;
  const Vector v = random_vector(long_size);
  const auto project = [&] {
    if (!by_sorting) return std::pair(prox::simplex()(v), prox::l1_ball(radius)(v));
    Vector ball = v;
    for (double& entry : ball) entry = std::abs(entry);
    ball = simplex_by_sorting(ball, radius);
    for (Index j = 0; j < v.size(); ++j) ball[j] = std::copysign(ball[j], v[j]);
    return std::pair(simplex_by_sorting(v, 1), std::move(ball));
  };
  // A projection subtracts one level from all that it keeps, and drops only what is below that.
  const auto error_of = [&](ConstVectorView x, double total, bool by_magnitude) {
    const Index top = std::max_element(x.begin(), x.end()) - x.begin();
    double error = 0;
    long double sum = 0;
    for (Index j = 0; j < x.size(); ++j) {
      const double kept = std::max((by_magnitude ? std::abs(v[j]) : v[j]) - (v[top] - x[top]), 0.0);
      error = std::max(error, std::abs(x[j] - std::copysign(kept, v[j])));
      sum += kept;
    }
    return std::max(error, std::abs(static_cast<double>(sum) / total - 1));
  };
  measure(state, project, [&](const auto& both) {
    return std::max(error_of(both.first, 1, false), error_of(both.second, radius, true));
  });
}
ORTHANT_BENCHMARK("projections", 2, projections, false);
ORTHANT_BENCHMARK("projections_by_sorting", 1, projections, true);

constexpr Index lasso_size = 5000;
constexpr Index lasso_iterations = 100;

/// The penalty is so light that most of x is nonzero, and no column can be skipped.
void accelerated(benchmark::State& state, Index n) {
  const Objective f = least_squares_objective(random_matrix(n, n), random_vector(n));
  const ProximalOperator g = prox::l1(0.05);
  const Vector start(n);
  const auto solve = [&] { return minimize_composite(f, g, start, {.max_iterations = lasso_iterations}); };
  measure(state, solve, [&](const CompositeSolution& answer) {
    const double objective = f.value(answer.x) + g.value(answer.x);
    const bool has_worked = answer.report.iterations == lasso_iterations && objective < f.value(start) / 10;
    return has_worked ? std::abs(answer.report.objective / objective - 1) : 1;
  });
}
ORTHANT_BENCHMARK("accelerated", 1, accelerated, lasso_size);

void two_products(benchmark::State& state, Index n) {
  const Matrix A = random_matrix(n, n);
  const Vector x = random_vector(n);
  Vector r(n);
  Vector gradient(n);
  const auto multiply = [&] {
    for (Index k = 0; k < lasso_iterations; ++k) {
      blas::gemv(1.0, A, x, 0.0, r);
      blas::gemv(1.0, A, r, 0.0, gradient, Transpose::yes);
    }
    return r.view();
  };
  measure(state, multiply, [&](ConstVectorView result) { return relative_error(result, times(A, x)); });
}
ORTHANT_BENCHMARK("two_products", 1, two_products, lasso_size);

void nuclear(benchmark::State& state, Index n) {
  const Matrix V = noisy_low_rank(n);
  measure(
      state, [&] { return prox::nuclear_norm(n, n)(V.values(), nuclear_level); },
      [&](const Vector& x) { return thresholding_error(V, {x.data(), n, n}); });
}
ORTHANT_BENCHMARK("nuclear", 2, nuclear, 2000);

}  // namespace
}  // namespace orthant::bench
