#include "support/check.hpp"
#include "support/hock_schittkowski.hpp"
#include "support/optimal_control.hpp"
#include "support/programs.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using enum ConstrainedMethod;
constexpr std::array nonlinear_methods{sqp, interior_point, barrier, augmented_lagrangian};
constexpr std::array all_methods{sqp,   interior_point, barrier, augmented_lagrangian, projected_gradient,
                                 rosen, frank_wolfe};

const HockSchittkowski& numbered(int number) {
  return *std::find_if(hock_schittkowski().begin(), hock_schittkowski().end(),
                       [&](auto& problem) { return problem.number == number; });
}

/// How many of the problems reach their published optimum. No evaluation may leave the bounds.
int count_solved(const ConstrainedOptions& options, double unit = 1) {
  int solved = 0;
  for (const HockSchittkowski& problem : hock_schittkowski()) {
    CAPTURE(problem.number);
    NonlinearProgram program = problem.program();
    bool stayed_inside = true;
    program.objective.value_and_gradient = [&, plain = program.objective.value_and_gradient](ConstVectorView x,
                                                                                             VectorView g) {
      stayed_inside =
          stayed_inside && violation({.lower = program.linear.lower, .upper = program.linear.upper}, x) == 0;
      const double value = plain(x, g);
      for (double& entry : g) entry *= unit;
      return unit * value;
    };
    const auto [x, report] = minimize_constrained(program, problem.start, options);
    CHECK(stayed_inside);
    if (report.converged() && unit == 1) CHECK(check_kkt(program, x, report.multipliers).residuals.worst() <= 1e-7);
    solved += report.converged() && problem.error(x.data()) <= 1e-6 ? 1 : 0;
  }
  return solved;
}

Objective distance_to(const Vector& point) {
  Vector c = point;
  for (double& entry : c) entry = -entry;
  return quadratic_objective(Matrix::identity(point.size()), c);
}

/// |x|^2 within these bounds, without derivatives.
NonlinearProgram on_ring(Objective objective, double lower, double upper) {
  return {.objective = std::move(objective),
          .constraints = {1, [](ConstVectorView x, VectorView c) { c[0] = x[0] * x[0] + x[1] * x[1]; }},
          .constraint_lower = {lower},
          .constraint_upper = {upper}};
}

}  // namespace

TEST_CASE("the problems of Hock and Schittkowski [threads]") {
  const auto all = static_cast<int>(hock_schittkowski().size());
  CHECK(all >= 30);
  CHECK(count_solved({}) == all);
  CHECK(count_solved({}, 1e-8) == all);
  CHECK(count_solved({}, 1e8) == all);
  // Some have other local minima.
  for (const HessianSource hessian : {HessianSource::quasi_newton, HessianSource::exact}) {
    CHECK(count_solved({.method = sqp, .hessian = hessian}) >= all - 1);
    CHECK(count_solved({.method = interior_point, .hessian = hessian}) >= all - 2);
  }
  CHECK(count_solved({.method = augmented_lagrangian}) >= all - 2);
}

TEST_CASE("the KKT check on problem 71 finds the published multipliers and each kind of fault") {
  const NonlinearProgram program = numbered(71).program();
  const Vector x{1, 4.74299963, 3.82114998, 1.37940829};
  const KktCheck check = check_kkt(program, x);
  CHECK(check.residuals.worst() < 1e-6);
  CHECK(distance(check.multipliers.constraints, Vector{-0.16146857, 0.55229366}) < 1e-6);
  CHECK(distance(check.multipliers.bounds, Vector{1.08787123, 0, 0, 0}) < 1e-6);
  CHECK(check.active_bounds == IndexVector{0});
  CHECK(check.active_constraints == IndexVector{0, 1});

  CHECK(check_kkt(program, x, Multipliers{}).residuals.stationarity > 0.5);
  CHECK(check_kkt(program, x, Multipliers{.constraints = {0, -1}}).residuals.dual_feasibility > 0.5);
  CHECK(check_kkt(program, x, Multipliers{.bounds = {0, 1, 0, 0}}).residuals.complementarity > 0.1);
  CHECK(check_kkt(program, Vector{1, 5, 5, 1}).residuals.feasibility > 1);
  CHECK(check_kkt(program, Vector{0, 4.74299963, 3.82114998, 1.37940829}).residuals.feasibility > 0.4);
  CHECK_ERROR(check_kkt(program, x, Multipliers{.rows = {1}}), size_mismatch, "multipliers.rows");
}

TEST_CASE("on convex QPs every method agrees with the QP solver, from an infeasible start") {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const Index n = 2 + random.below(6);
    QuadraticProgram qp = planted_program(random, n, 1 + random.below(n), n).program;
    qp.Q = qp.Q + SparseMatrix::identity(n);
    // The barrier method needs an interior, and Frank and Wolfe a bounded set.
    const auto widen = [](Vector& lower, Vector& upper, double reach) {
      for (Index k = 0; k < lower.size(); ++k) {
        const double slack = lower[k] == upper[k] ? 0 : 0.1;
        lower[k] = std::max(lower[k] - slack, -reach);
        upper[k] = std::min(upper[k] + slack, reach);
      }
    };
    widen(qp.lower, qp.upper, 10);
    widen(qp.row_lower, qp.row_upper, inf);
    const QpSolution expected = optimize(qp, {.method = QpMethod::active_set});
    const NonlinearProgram program{.objective = quadratic_objective(SparseMatrix(qp.Q), qp.c),
                                   .linear = {qp.A, qp.row_lower, qp.row_upper, qp.lower, qp.upper}};
    for (const ConstrainedMethod method : all_methods) {
      const auto [x, report] = minimize_constrained(program, Vector(n, 20), {.method = method});
      CAPTURE(trial);
      CAPTURE(report.method);
      CHECK(to_string(report.status) == "converged");
      CHECK(distance(x, expected.x) < 1e-4);
      CHECK(report.objective == doctest::Approx(expected.report.objective).epsilon(1e-6));
      QpSolution as_qp{.x = x};
      as_qp.report.bound_multipliers = report.multipliers.bounds;
      as_qp.report.row_multipliers = report.multipliers.rows;
      CHECK(optimality_error(qp, as_qp) < 1e-6);
    }
  }
}

TEST_CASE("repeated and dependent rows that meet at the solution") {
  const NonlinearProgram program{
      .objective = distance_to({3, 3}),
      .linear = {.A = Matrix{{1, 0}, {0, 1}, {1, 1}, {2, 2}, {1, 0}}, .row_upper = {1, 1, 2, 4, 1}, .lower = {-5, -5}}};
  for (const ConstrainedMethod method : all_methods) {
    CAPTURE(method);
    const auto [x, report] = minimize_constrained(program, Vector{1, -4}, {.method = method});
    CHECK(report.converged());
    CHECK(distance(x, Vector{1, 1}) < 1e-6);
  }
}

TEST_CASE("an objective that turns to NaN for good leaves the best point so far") {
  for (const ConstrainedMethod method : all_methods) {
    CAPTURE(method);
    int calls = 0;
    const auto quartic = [&](ConstVectorView x, VectorView g) {
      g[0] = 4 * std::pow(x[0] - 0.7, 3);
      return ++calls > 4 ? not_a_number : std::pow(x[0] - 0.7, 4);
    };
    const auto [x, report] =
        minimize_constrained({.objective = {.value_and_gradient = quartic}, .linear = {.lower = {-9}, .upper = {9}}},
                             Vector{5}, {.method = method});
    CHECK(!report.converged());
    CHECK(report.objective == std::pow(x[0] - 0.7, 4));
    CHECK(report.objective <= std::pow(5 - 0.7, 4));
  }
}

TEST_CASE("the barrier method follows the central path") {
  // The minimiser of x0 + x1 - mu log(1 - |x|^2) is -t (1, 1), with 1 - 2 t^2 = 2 mu t.
  const NonlinearProgram disc = on_ring(quadratic_objective(Matrix(2, 2), {1, 1}), -inf, 1);
  const auto [x, report] = minimize_constrained(disc, Vector{30, -4}, {.method = barrier});
  CHECK(report.converged());
  CHECK(distance(x, Vector(2, -std::sqrt(0.5))) < 1e-5);
  REQUIRE(report.central_path.cols() >= 3);
  for (Index k = 0; k < report.central_path.cols(); ++k) {
    const double mu = report.barrier_weights[k];
    CHECK(distance(report.central_path.column(k), Vector(2, (mu - std::sqrt(mu * mu + 2)) / 2)) < 1e-5);
  }
  for (const int convex : {12, 22, 34, 43, 65, 113}) {
    CAPTURE(convex);
    const ConstrainedSolution answer =
        minimize_constrained(numbered(convex).program(), numbered(convex).start, {.method = barrier});
    CHECK(answer.report.converged());
    CHECK(numbered(convex).error(answer.x.data()) < 1e-6);
  }
}

TEST_CASE("SQP takes full steps on Powell's example of the Maratos effect, and survives a useless linearisation") {
  NonlinearProgram circle = on_ring(quadratic_objective(Matrix{{4, 0}, {0, 4}}, {-1, 0}), 1, 1);
  const auto [x, report] = minimize_constrained(circle, Vector{std::cos(0.3), std::sin(0.3)},
                                                {.method = sqp, .hessian = HessianSource::exact});
  CHECK(distance(x, Vector{1, 0}) < 1e-6);
  CHECK(report.iterations <= 5);
  // At the origin the constraint has no gradient.
  for (const ConstrainedMethod method : {sqp, interior_point, augmented_lagrangian}) {
    const ConstrainedSolution answer =
        minimize_constrained(on_ring(distance_to({0, 0}), 4, 4), Vector(2), {.method = method});
    CHECK(answer.report.converged());
    CHECK(std::hypot(answer.x[0], answer.x[1]) == doctest::Approx(2));
  }
}

TEST_CASE("a large sparse control problem takes the interior-point method, or without Hessians the multipliers") {
  const OptimalControl problem(1000);
  const auto [x, report] = minimize_constrained(problem.program(), Vector(problem.variables()));
  CHECK(report.method == "interior_point");
  CHECK(report.converged());
  CHECK(problem.error(x.data(), report.multipliers.constraints.data()) < 1e-6);

  const OptimalControl shorter(70);
  NonlinearProgram program = shorter.program();
  program.constraint_hessian = nullptr;
  const ConstrainedSolution answer = minimize_constrained(program, Vector(shorter.variables()));
  CHECK(answer.report.method == "augmented_lagrangian");
  CHECK(shorter.error(answer.x.data(), answer.report.multipliers.constraints.data()) < 1e-6);
}

TEST_CASE("contradictory constraints, and an objective without a minimum") {
  NonlinearProgram apart = on_ring(distance_to({0, 0}), -inf, 1);
  apart.linear = {.A = Matrix{{1, 1}}, .row_lower = {3}};
  for (const ConstrainedMethod method : nonlinear_methods) {
    CAPTURE(method);
    CHECK(to_string(minimize_constrained(apart, Vector{0, 5}, {.method = method}).report.status) ==
          "primal_infeasible");
    CHECK(to_string(minimize_constrained(on_ring(distance_to({1, 2}), -inf, -1), Vector{1, 1}, {.method = method})
                        .report.status) == "primal_infeasible");
    const NonlinearProgram slope{.objective = quadratic_objective(Matrix(2, 2), {-1, 0}),
                                 .linear = {.A = Matrix{{1, -1}}, .row_upper = {0}}};
    CHECK(!minimize_constrained(slope, Vector(2), {.method = method}).report.converged());
  }
  const NonlinearProgram parallel{.objective = distance_to({0, 0}),
                                  .linear = {.A = Matrix{{1, 1}, {2, 2}}, .row_lower = {1, 3}, .row_upper = {1, 3}}};
  const NonlinearProgram crossed{.objective = distance_to({0}), .linear = {.lower = {1}, .upper = {0}}};
  for (const ConstrainedMethod method : all_methods) {
    CAPTURE(method);
    CHECK(to_string(minimize_constrained(parallel, Vector(2), {.method = method}).report.status) ==
          "primal_infeasible");
    CHECK(minimize_constrained(crossed, Vector(1), {.method = method}).report.status == Status::primal_infeasible);
  }
}

TEST_CASE("NaN, exceptions, wrong gradients, and a start at the solution") {
  for (const ConstrainedMethod method : all_methods) {
    CAPTURE(method);
    const ConstrainedOptions options{.method = method};
    NonlinearProgram program{.linear = {.lower = {-10}, .upper = {10}}};
    program.objective = {.value = [](ConstVectorView x) { return x[0] - std::log(x[0]); }};
    CHECK(minimize_constrained(program, Vector{5}, options).x[0] == doctest::Approx(1).epsilon(1e-4));
    CHECK(minimize_constrained(program, Vector{-5}, options).report.status == Status::non_finite);

    program.objective.gradient = [](ConstVectorView x, VectorView g) { g[0] = 1 / x[0] - 1; };
    const ConstrainedReport misled = minimize_constrained(program, Vector{5}, options).report;
    CHECK(!misled.converged());
    CHECK(misled.objective <= 5 - std::log(5));

    program.objective.gradient = [](ConstVectorView x, VectorView g) { g[0] = 1 - 1 / x[0]; };
    CHECK(minimize_constrained(program, Vector{1 + 1e-14}, options).report.converged());

    int calls = 0;
    program.objective.value = [&](ConstVectorView x) { return ++calls == 2 ? throw std::domain_error("mine") : x[0]; };
    CHECK_THROWS_AS(static_cast<void>(minimize_constrained(program, Vector{5}, options)), std::domain_error);
  }
}

TEST_CASE("bad programs are refused") {
  const NonlinearProgram ring = on_ring(distance_to({1, 1}), 1, 1);
  CHECK_ERROR(minimize_constrained(ring, Vector(2), {.method = rosen}), invalid_argument, "only linear");
  CHECK_ERROR(minimize_constrained(ring, Vector(2), {.method = barrier}), invalid_argument, "convex");
  CHECK_ERROR(minimize_constrained({.objective = ring.objective, .constraint_lower = {1}}, Vector(2)), size_mismatch,
              "constraint_lower");
  CHECK_ERROR(minimize_constrained({.objective = ring.objective}, Vector{1, 2}, {.method = frank_wolfe}),
              invalid_argument, "");
  CHECK_ERROR(minimize_constrained(ring, Vector{1, inf}), non_finite, "x0");
}

TEST_CASE("with Hessians, x^2 - y^2 on the unit disc is not left at its saddle point") {
  NonlinearProgram program = on_ring(quadratic_objective(Matrix{{2, 0}, {0, -2}}, Vector(2)), -inf, 1);
  program.constraints.jacobian = [](ConstVectorView x) -> Jacobian { return Matrix{{2 * x[0], 2 * x[1]}}; };
  program.constraint_hessian = [](ConstVectorView, ConstVectorView y) -> Hessian {
    return Matrix{{2 * y[0], 0}, {0, 2 * y[0]}};
  };
  for (const ConstrainedMethod method : {automatic, sqp, interior_point, barrier, augmented_lagrangian}) {
    CAPTURE(method);
    const auto [x, report] = minimize_constrained(program, Vector{0.5, 0}, {.method = method});
    CHECK(report.converged());
    CHECK(distance(Vector{x[0], std::abs(x[1])}, Vector{0, 1}) < 1e-6);
  }
}
