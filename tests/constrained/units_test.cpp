// Programs with known answers whose units or domains could lead to a false status.
#include "orthant/constrained/dual.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"
#include "support/check.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using enum ConstrainedMethod;
constexpr std::array default_and_nonlinear_methods{automatic, interior_point, barrier, augmented_lagrangian};
constexpr std::array default_and_named_methods{automatic,          interior_point, barrier,    augmented_lagrangian,
                                               projected_gradient, rosen,          frank_wolfe};

/// The sum of ((x[j] - centre[j]) / units[j])^2
Objective bowl(const Vector& units, const Vector& centre) {
  return {.value_and_gradient = [=](ConstVectorView x, VectorView g) {
    double sum = 0;
    for (Index j = 0; j < x.size(); ++j) {
      g[j] = 2 * (x[j] - centre[j]) / (units[j] * units[j]);
      sum += g[j] * (x[j] - centre[j]) / 2;
    }
    return sum;
  }};
}

/// One constraint on two variables, without derivatives.
Residuals constraint(const std::function<double(double, double)>& c) {
  return {1, [c](ConstVectorView x, VectorView values) { values[0] = c(x[0], x[1]); }};
}

/// x - log x
Objective log_cost(double weight, double edge = 0) {
  return {.value_and_gradient = [=](ConstVectorView x, VectorView g) {
    g[0] = weight * (1 - 1 / (x[0] - edge));
    return weight * (x[0] - std::log(x[0] - edge));
  }};
}

}  // namespace

TEST_CASE("a variable in huge units is not left where it started") {
  const NonlinearProgram wide{.objective = bowl({1, 1e9}, {1, 1e9}), .linear = {.lower = {0, 0}, .upper = {10, 1e10}}};
  const NonlinearProgram gentle{.objective = quadratic_objective(Matrix(2, 2), {1, -1e-9}),
                                .linear = {.lower = {0, 0}, .upper = {1, 1e12}}};
  for (const ConstrainedMethod method : default_and_named_methods) {
    CAPTURE(method);
    const auto [x, report] = minimize_constrained(wide, Vector{3, 1}, {.method = method});
    CHECK(report.converged());
    CHECK(x[1] == doctest::Approx(1e9).epsilon(1e-4));
    const ConstrainedSolution answer =
        minimize_constrained(gentle, Vector{1, 1}, {.method = method, .max_iterations = 500});
    if (method == automatic) CHECK(answer.report.converged());
    if (answer.report.converged()) CHECK(answer.x[1] == doctest::Approx(1e12).epsilon(1e-4));
  }
}

TEST_CASE("constraints on variables in tiny units are met, and their objective is the least") {
  for (const double unit : {1e-3, 1e-4, 1e-7}) {
    CAPTURE(unit);
    const Objective f = bowl({unit, unit}, {2 * unit, 2 * unit});
    const NonlinearProgram line{.objective = f, .linear = {.A = Matrix{{1, 1}}, .row_upper = {2 * unit}}};
    const NonlinearProgram disc{.objective = f,
                                .constraints = constraint([](double a, double b) { return a * a + b * b; }),
                                .constraint_upper = {2 * unit * unit}};
    for (const ConstrainedMethod method : default_and_nonlinear_methods) {
      for (const auto& [program, start] : {std::pair(&line, 2 * unit), std::pair(&disc, 1.0)}) {
        CAPTURE(method);
        const auto [x, report] =
            minimize_constrained(*program, Vector(2, start), {.method = method, .max_iterations = 300});
        if (method == automatic) CHECK(report.converged());
        if (report.converged()) CHECK(distance(x, Vector(2, unit)) < 2e-4 * unit);
      }
    }
  }
}

TEST_CASE("unbounded programs whose slope fades, or is dwarfed by their curvature") {
  const Objective logarithm{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    g[0] = -1 / x[0];
    g[1] = 0;
    return -std::log(x[0]);
  }};
  const Objective valley{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    g[1] = 2 * (x[1] - x[0]);
    g[0] = -1 - g[1];
    return g[1] * g[1] / 4 - x[0];
  }};
  NonlinearProgram parabola{.objective = quadratic_objective(Matrix(2, 2), {-1, 0}),
                            .constraints = constraint([](double a, double b) { return b - a * a; }),
                            .constraint_lower = {0}};
  parabola.constraints.jacobian = [](ConstVectorView x) -> Jacobian { return Matrix{{-2 * x[0], 1}}; };
  const NonlinearProgram fading{.objective = logarithm, .linear = {.lower = {1, 0}}};
  const NonlinearProgram coupled{.objective = valley, .linear = {.lower = {0, 0}}};
  for (const NonlinearProgram& program : {fading, coupled, parabola})
    CHECK(!minimize_constrained(program, Vector{0, 5}).report.converged());
  CHECK(minimize_constrained(fading, Vector{2, 5}).report.status == Status::dual_infeasible);
  for (const ConstrainedMethod method : {interior_point, barrier, augmented_lagrangian, projected_gradient, rosen}) {
    for (const NonlinearProgram& program : {fading, coupled})
      CHECK(!minimize_constrained(program, Vector{0, 5}, {.method = method, .max_iterations = 300}).report.converged());
  }
}

TEST_CASE("contradictory rows do not pass where x is huge") {
  const NonlinearProgram program{
      .objective = bowl({1, 1}, {1e13, 1e13}),
      .linear = {.A = Matrix{{1, -1}, {1, -1}}, .row_lower = {2, -inf}, .row_upper = {inf, 1}}};
  CHECK(minimize_constrained(program, Vector{5, 5}).report.status == Status::primal_infeasible);
  CHECK(!minimize_constrained(program, Vector{5, 5}, {.method = interior_point, .max_iterations = 300})
             .report.converged());
}

TEST_CASE("problem 13 of Hock and Schittkowski, whose minimum has no multipliers, comes with a warning") {
  NonlinearProgram cusp{.objective = bowl({1, 1}, {2, 0}),
                        .constraints = constraint([](double a, double b) { return std::pow(1 - a, 3) - b; }),
                        .constraint_lower = {0},
                        .linear = {.lower = {0, 0}}};
  cusp.constraints.jacobian = [](ConstVectorView x) -> Jacobian { return Matrix{{-3 * std::pow(1 - x[0], 2), -1}}; };
  const auto [x, report] = minimize_constrained(cusp, Vector{-2, -2});
  CHECK(distance(x, Vector{1, 0}) < 1e-5);
  REQUIRE(report.warnings.size() == 1);
  CHECK(report.warnings[0].find("multipliers are huge") != std::string::npos);
}

TEST_CASE("the edge of a constraint's domain is no proof of infeasibility") {
  for (const double weight : {0.0, 1.0}) {
    // (2, 6) is feasible.
    const NonlinearProgram program{
        .objective = bowl({1, 1}, {3, 3}),
        .constraints = constraint([=](double a, double b) { return a + b - weight * std::pow(2 - a, 1.5); }),
        .constraint_lower = {8}};
    for (const ConstrainedMethod method : default_and_nonlinear_methods)
      CHECK(minimize_constrained(program, Vector(2), {.method = method}).report.status != Status::primal_infeasible);
  }
}

TEST_CASE("finite differences see through a huge constant") {
  for (const double constant : {1e11, 1e12}) {
    const NonlinearProgram far{.objective = bowl({1, 1}, {0, 0}),
                               .constraints = constraint([=](double a, double b) { return a + b - constant; }),
                               .constraint_lower = {0}};
    CHECK(distance(minimize_constrained(far, Vector(2)).x, Vector(2, constant / 2)) < 1e-5 * constant);
    for (const double unit : {1.0, 1e-12}) {
      const auto raised = [=](ConstVectorView x) {
        return unit * (constant + std::pow(x[0] - 1, 2) + std::pow(x[1] - 2, 2));
      };
      const NonlinearProgram program{.objective = {.value = raised},
                                     .linear = {.A = Matrix{{1, 1}}, .row_upper = {10}}};
      CHECK(distance(minimize_constrained(program, Vector{3, 3}).x, Vector{1, 2}) < 1e-2);
    }
  }
}

TEST_CASE("a start that projects onto the edge of the objective's domain") {
  const Objective entropy{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    for (const Index j : {0, 1}) g[j] = 1 + std::log(x[j]);
    return x[0] * std::log(x[0]) + x[1] * std::log(x[1]);
  }};
  const NonlinearProgram program{.objective = entropy,
                                 .linear = {.A = Matrix{{1, 1}}, .row_lower = {1}, .row_upper = {1}, .lower = {0, 0}}};
  for (const ConstrainedMethod method : default_and_named_methods) {
    CAPTURE(method);
    for (const double second : {0.1, -1.0})
      CHECK(distance(minimize_constrained(program, Vector{5, second}, {.method = method}).x, Vector(2, 0.5)) < 1e-6);
  }
}

TEST_CASE("dual decomposition of objectives that are not finite at 0") {
  // Equal marginal costs, 1 - 1 / a = 2 (1 - 1 / b), with a + b = 7.
  const Vector expected{2 + std::sqrt(11), 5 - std::sqrt(11)};
  const auto blocks = [](double edge) {
    return std::vector<Subproblem>{{.objective = log_cost(1, edge), .A = Matrix{{1}}, .lower = {0}},
                                   {.objective = log_cost(2, edge), .A = Matrix{{1}}, .lower = {0}}};
  };
  CHECK(distance(minimize_separable(blocks(0), Vector{7}, Vector{7}).x, expected) < 1e-6);

  const Vector total{27};
  const Vector start{20, 20};
  CHECK(minimize_separable(blocks(10), total, total).report.status == Status::non_finite);
  CHECK(distance(minimize_separable(blocks(10), total, total, {.start = start}).x,
                 Vector{10 + expected[0], 10 + expected[1]}) < 1e-5);
  CHECK_ERROR(minimize_separable(blocks(0), total, total, {.start = total}), size_mismatch, "start");
}
