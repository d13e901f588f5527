// Projected gradient, Frank-Wolfe and the dual methods.
#include "orthant/constrained/sets.hpp"

#include "orthant/constrained/dual.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"
#include "support/check.hpp"
#include "support/programs.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Objective random_misfit(Random& random, Index n) {
  Matrix A(2 * n, n);
  for (double& entry : A.values()) entry = random.normal();
  Vector b = random.uniform_vector(2 * n);
  for (double& entry : b) entry *= 4;
  return least_squares_objective(A, b);
}

}  // namespace

TEST_CASE("every step of Frank and Wolfe agrees with projection, and its gap bounds the error") {
  constexpr Index n = 6;
  Random random(1);
  const Polyhedron wedge{.A = Matrix(1, n, 1), .row_upper = {0.2}, .lower = Vector(n, -0.1)};
  const std::vector<std::pair<LinearOracle, ProximalOperator>> sets{
      {oracle::box(Vector(n, -0.2), Vector(n, 0.3)), prox::box(Vector(n, -0.2), Vector(n, 0.3))},
      {oracle::simplex(2), prox::simplex(2)},
      {oracle::l1_ball(0.7), prox::l1_ball(0.7)},
      {oracle::polytope(wedge), prox::polyhedron(wedge)}};
  for (const auto& [vertices, projection] : sets) {
    const Objective f = random_misfit(random, n);
    const SetSolution expected = minimize_over(f, projection, Vector(n, 5));
    REQUIRE(expected.report.converged());
    using enum FrankWolfeStep;
    for (const FrankWolfeStep step : {pairwise, away, trust_region, plain}) {
      CAPTURE(step);
      const auto [x, report] =
          minimize_over(f, vertices, Vector(n, 5), {.tolerance = step == plain ? 1e-3 : 1e-8, .step_rule = step});
      CHECK(report.converged());
      CHECK(projection.value(x) == 0);
      CHECK(f.value(x) >= expected.report.objective - 1e-9);
      CHECK(f.value(x) <= expected.report.objective + report.duality_gap.value_or(-1) + 1e-9);
      if (step != plain) CHECK(distance(x, expected.x) < 1e-4);
      if (step != plain) CHECK(report.iterations < 500);
    }
  }
}

TEST_CASE("the nearest point of the nuclear-norm ball, and of a set of one's own") {
  // The singular values 3 and 1 shrink to 2 and 0.
  const Objective f = least_squares_objective(SparseMatrix::identity(6), {0, 3, 0, 1, 0, 0});
  CHECK(distance(minimize_over(f, oracle::nuclear_ball(3, 2, 2), Vector(6)).x, Vector{0, 2, 0, 0, 0, 0}) < 1e-5);
  CHECK_ERROR(minimize_over(f, oracle::nuclear_ball(3, 2), Vector(6), {.step_rule = FrankWolfeStep::trust_region}),
              invalid_argument, "minimize_near");

  const Objective g = least_squares_objective(SparseMatrix::identity(2), {3, 4});
  const auto to_circle = [](double sign) {
    return [sign](ConstVectorView v, VectorView x) {
      const double length = std::max(std::hypot(v[0], v[1]), sign);
      for (const Index j : {0, 1}) x[j] = sign * v[j] / length;
    };
  };
  CHECK(distance(minimize_over(g, LinearOracle{to_circle(-1)}, Vector{1, 0}).x, Vector{0.6, 0.8}) < 1e-3);
  CHECK(distance(minimize_over(g, ProximalOperator::set(to_circle(1)), Vector{-9, 0}).x, Vector{0.6, 0.8}) < 1e-7);
  CHECK_ERROR(minimize_over(g, prox::l1(), Vector(2)), invalid_argument, "not a projection");
  CHECK_ERROR(oracle::box({0}, {inf}), non_finite, "upper");
}

TEST_CASE("spectral steps solve Rosenbrock's function on a ball") {
  const Objective f{
      .value = [](ConstVectorView x) { return 100 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2); }};
  const auto [x, report] = minimize_over(f, prox::l2_ball(), Vector{-1.2, 1});
  CHECK(report.converged());
  CHECK(distance(x, Vector{0.78641515, 0.61769831}) < 1e-6);
}

TEST_CASE("the dual of a QP closes in on its optimum from both sides") {
  Random random(2);
  for (int trial = 0; trial < 8; ++trial) {
    QuadraticProgram qp = planted_program(random, 8, 6, 4).program;
    qp.Q = qp.Q + SparseMatrix::identity(8);
    const QpSolution expected = optimize(qp);
    const double optimum = expected.report.objective;
    const auto [x, report] = optimize_by_dual(qp);
    REQUIRE(report.converged());
    CHECK(distance(x, expected.x) < 1e-5);
    REQUIRE(report.lower_bounds.size() == report.iterations);
    for (Index k = 0; k < report.iterations; ++k) {
      CHECK(report.lower_bounds[k] <= optimum + 1e-8);
      CHECK(report.upper_bounds[k] >= optimum - 1e-8);
    }
    CHECK(report.upper_bounds[report.iterations - 1] ==
          doctest::Approx(report.lower_bounds[report.iterations - 1]).epsilon(1e-6));
    CHECK(violation(qp, optimize_by_dual(qp, {.max_iterations = 2}).x) < 1e-8);
  }
  const QuadraticProgram empty{.Q = Matrix{{1}}, .c = {0}, .A = Matrix{{1}}, .row_lower = {2}, .upper = {1}};
  CHECK(optimize_by_dual(empty).report.status == Status::primal_infeasible);
  CHECK_ERROR(optimize_by_dual({.c = {1}, .lower = {0}}), not_positive_definite, "");
}

TEST_CASE("dual decomposition agrees with the whole QP [threads]") {
  constexpr Index count = 4;
  Random random(3);
  Matrix Q(3 * count, 3 * count);
  Matrix A(2, 3 * count);
  for (double& entry : A.values()) entry = random.uniform(0, 2);
  QuadraticProgram whole{.c = random.uniform_vector(3 * count),
                         .A = A,
                         .row_lower = {5, -inf},
                         .row_upper = {5, 3},
                         .lower = Vector(3 * count)};
  std::vector<Subproblem> blocks;
  for (Index first = 0; first < 3 * count; first += 3) {
    for (Index k = 0; k < 9; ++k) Q(first + k % 3, first + k / 3) = k % 4 == 0 ? 2 + random.uniform() : 0.5;
    blocks.push_back(
        {.objective = quadratic_objective(Matrix(Q.block(first, first, 3, 3)), Vector(whole.c.segment(first, 3))),
         .A = A.block(0, first, 2, 3),
         .lower = Vector(3)});
  }
  whole.Q = Q;
  const QpSolution expected = optimize(whole);
  const auto [x, report] = minimize_separable(blocks, whole.row_lower, whole.row_upper);
  CHECK(report.converged());
  CHECK(distance(x, expected.x) < 1e-6);
  CHECK(distance(report.multipliers.rows, expected.report.row_multipliers) < 1e-6);
  CHECK(report.lower_bounds[report.iterations - 1] == doctest::Approx(expected.report.objective));
  CHECK(minimize_separable(blocks, Vector{}, Vector{-1, -1}).report.status == Status::primal_infeasible);
}
