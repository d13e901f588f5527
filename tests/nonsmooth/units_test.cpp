// Problems with known answers whose units, starts or penalties could make a wrong point look converged.
#include "orthant/constrained/sets.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "orthant/nonsmooth/convex.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"
#include "orthant/nonsmooth/splitting.hpp"
#include "support/check.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using enum CompositeMethod;
constexpr std::array composite_methods{proximal_gradient, accelerated, proximal_newton, coordinate};
constexpr std::array bounding_methods{ConvexMethod::bundle, ConvexMethod::cutting_plane};
constexpr std::array penalty_methods{SplitMethod::admm, SplitMethod::multipliers};

using Curve = double (*)(double);

/// curve(x0) + (x1 - 1)^2
Objective beside_parabola(Curve curve, Curve slope) {
  return {.value_and_gradient = [=](ConstVectorView x, VectorView g) {
    g[0] = slope(x[0]);
    g[1] = 2 * (x[1] - 1);
    return curve(x[0]) + (x[1] - 1) * (x[1] - 1);
  }};
}

/// The sum of (columns[j] (x[j] - centre[j]))^2 / 2
Objective misfit(const Vector& columns, Vector centre) {
  for (Index j = 0; j < centre.size(); ++j) centre[j] *= columns[j];
  return least_squares_objective(SparseMatrix::from_diagonal(columns), centre);
}

/// The sum of weights[j] |x[j] - centre[j]|
Objective kinks(const Vector& weights, const Vector& centre) {
  return {.value_and_gradient = [=](ConstVectorView x, VectorView g) {
    double sum = 0;
    for (Index j = 0; j < x.size(); ++j) {
      g[j] = x[j] > centre[j] ? weights[j] : -weights[j];
      sum += g[j] * (x[j] - centre[j]);
    }
    return sum;
  }};
}

/// Every method that takes this set must converge, with each entry within `error` times 1 + its size.
void check_over_set(const Objective& f, const ProximalOperator& set, const Vector& start, const Vector& expected,
                    double error, bool is_separable = true) {
  const auto check = [&](const auto& answer) {
    CAPTURE(answer.report.method);
    CHECK(answer.report.converged());
    for (Index j = 0; j < start.size(); ++j) CHECK(answer.x[j] == doctest::Approx(expected[j]).epsilon(error));
  };
  for (const CompositeMethod method : composite_methods) {
    if (is_separable || method != coordinate) check(minimize_composite(f, set, start, {.method = method}));
  }
  check(minimize_over(f, set, start));
}

}  // namespace

TEST_CASE("a huge variable or slope hides no other") {
  check_over_set(misfit({1, 0.1}, {1e8, 5}), prox::nonnegative(), {0, 0}, {1e8, 5}, 1e-4);
  check_over_set(beside_parabola([](double x) { return 1e9 * x; }, [](double) { return 1e9; }), prox::nonnegative(),
                 {0, 5}, {0, 1}, 1e-4);
  const Objective shifted{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    g[0] = 1e9 + 2 * (x[0] - 0.3);
    g[1] = 1e9;
    return 1e9 * (x[0] + x[1] - 1) + (x[0] - 0.3) * (x[0] - 0.3);
  }};
  check_over_set(shifted, prox::simplex(), {1, 0}, {0.3, 0.7}, 1e-3, false);
}

TEST_CASE("a steep start does not loosen the test") {
  check_over_set(beside_parabola([](double x) { return std::cosh(x); }, [](double x) { return std::sinh(x); }),
                 prox::l_infinity_ball(1000), {60, 5}, {0, 1}, 1e-4);
  check_over_set(
      beside_parabola([](double x) { return std::exp(x) - 2 * x; }, [](double x) { return std::exp(x) - 2; }),
      prox::nonnegative(), {50, 5}, {std::log(2), 1}, 1e-4);
  check_over_set(
      beside_parabola([](double x) { return std::pow(x - 1, 4); }, [](double x) { return 4 * std::pow(x - 1, 3); }),
      prox::nonnegative(), {1e7, 5}, {1, 1}, 1e-3);
}

TEST_CASE("a lasso with one long column is solved by coordinates, and no method claims a wrong answer") {
  for (const double length : {3e4, 1e5, 1e7}) {
    for (const CompositeMethod method : composite_methods) {
      const auto [x, report] = minimize_composite(misfit({length, 1}, {1, 5}), prox::l1(0.1), Vector(2),
                                                  {.method = method, .max_iterations = 50});
      CAPTURE(length);
      CAPTURE(report.method);
      if (method == coordinate) CHECK(report.converged());
      if (report.converged()) CHECK(distance(x, Vector{1, 4.9}) < 1e-4);
    }
  }
}

TEST_CASE("an objective that falls for ever along one variable") {
  const Objective f = beside_parabola([](double x) { return -x; }, [](double) { return -1.0; });
  for (const CompositeMethod method : composite_methods) {
    const Index most = method == proximal_newton ? 20 : 20'000;
    const CompositeReport report =
        minimize_composite(f, prox::nonnegative(), Vector{0, 5}, {.method = method, .max_iterations = most}).report;
    CHECK(!report.converged());
    if (method == coordinate) CHECK(report.status == Status::dual_infeasible);
  }
  CHECK(minimize_over(f, prox::nonnegative(), Vector{0, 5}).report.status == Status::dual_infeasible);
}

TEST_CASE("a start that projects onto the edge of the domain, and differences under a huge constant") {
  const Objective entropy{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    for (const Index j : {0, 1}) g[j] = 1 + std::log(x[j]);
    return x[0] * std::log(x[0]) + x[1] * std::log(x[1]);
  }};
  check_over_set(entropy, prox::simplex(), {5, -1}, {0.5, 0.5}, 1e-6, false);
  const Objective raised{
      .value = [](ConstVectorView x) { return 1e12 + std::pow(x[0] - 1, 2) + std::pow(x[1] - 2, 2); }};
  CHECK(distance(minimize_composite(raised, prox::nonnegative(), Vector{3, 3}).x, Vector{1, 2}) < 1e-2);
}

TEST_CASE("a penalty far above the curvature does not pass for convergence") {
  const Vector start{3, 3};
  for (const SplitMethod method : penalty_methods) {
    for (const double penalty : {1e13, 1e20}) {
      CAPTURE(penalty);
      const SplitProblem lasso{.f = {misfit({1, 1}, {1, 5})}, .g = {.nonsmooth = prox::l1(0.1)}, .c = {0, 0}};
      const SplitProblem operators{
          .f = {.nonsmooth = prox::squared_l2()}, .g = {.nonsmooth = prox::box({1, 2}, {})}, .c = {0, 0}};
      SplitOptions options{.method = method, .max_iterations = 200, .penalty = penalty, .start = start};
      CHECK(distance(minimize_split(lasso, options).z, Vector{0.9, 4.9}) < 1e-6);
      CHECK(distance(minimize_split(operators, options).z, Vector{1, 2}) < 1e-6);
      options.adaptive = false;
      CHECK(!minimize_split(lasso, options).report.converged());
    }
  }
  for (const double unit : {1.0, 1e7}) {
    const Term faint{misfit({1e-7, 1e-7}, {unit, 5 * unit})};
    const auto [x, report] = minimize_consensus({faint, faint}, prox::zero(), Vector(2, 3 * unit));
    CHECK(report.converged());
    CHECK(distance(x, Vector{unit, 5 * unit}) < 1e-6 * unit);
  }
}

TEST_CASE("a huge row hides no other") {
  const SplitProblem large{.f = {misfit({1, 1}, {1e9, 5})}, .g = {.nonsmooth = prox::box({}, {2e9, 1})}, .c = {0, 0}};
  const SplitProblem apart{.f = {.nonsmooth = prox::box({1e9, 0}, {1e9, 1})},
                           .g = {.nonsmooth = prox::box({1e9, 2}, {1e9, 3})},
                           .c = {0, 0}};
  const SplitProblem stretched{.f = {misfit({1, 1}, {1, 5})},
                               .g = {.nonsmooth = prox::box({0, 0}, {1e9, 1})},
                               .A = Matrix{{1e9, 0}, {0, 1}},
                               .c = {0, 0}};
  for (const SplitMethod method : penalty_methods) {
    const SplitOptions options{.method = method, .max_iterations = 100};
    const SplitSolution answer = minimize_split(large, options);
    CHECK(answer.report.converged());
    CHECK(std::abs(answer.y[1] - 1) < 1e-3);
    CHECK(!minimize_split(apart, options).report.converged());
    const SplitSolution hard = minimize_split(stretched, options);
    CHECK((!hard.report.converged() || distance(hard.y, Vector{1, 1}) < 1e-3));
  }
}

TEST_CASE("cuts from far away give no false bound") {
  for (const ConvexMethod method : bounding_methods) {
    for (const double far : {1e10, 1e13, 1e15}) {
      const auto [x, report] =
          minimize_convex(kinks({1, 3}, {1.1, 5.3}), Vector{1.234 * far, -far}, {.method = method});
      CHECK(report.converged());
      CHECK(report.lower_bound <= 1e-14);
      CHECK(distance(x, Vector{1.1, 5.3}) < 1e-6);
    }
  }
}

TEST_CASE("a kink far away along a gentle slope is found") {
  for (const ConvexMethod method : bounding_methods) {
    for (const Polyhedron& set : {Polyhedron{}, Polyhedron{.lower = {-5, -5}, .upper = {5, 1e10}}}) {
      const auto [x, report] = minimize_convex(kinks({1, 1e-8}, {1, 1e9}), Vector(2), set, {.method = method});
      CHECK(report.converged());
      CHECK(x[1] == doctest::Approx(1e9).epsilon(1e-6));
    }
  }
}

TEST_CASE("a convex function that is infinite at a feasible point") {
  const Objective f{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    g[0] = 1 - 1 / x[0];
    return x[0] - std::log(x[0]);
  }};
  for (const ConvexMethod method : bounding_methods) {
    const auto [x, report] = minimize_convex(f, Vector{5}, {.lower = {-3}, .upper = {10}}, {.method = method});
    CHECK(report.converged());
    CHECK(std::abs(x[0] - 1) < 1e-3);
  }
}
