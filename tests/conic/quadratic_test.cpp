#include "orthant/sparse/gallery.hpp"
#include "support/check.hpp"
#include "support/programs.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

void check_optimal(const QuadraticProgram& program, const QpSolution& answer) {
  REQUIRE(to_string(answer.report.status) == "converged");
  CHECK(violation(program, answer.x) <= 1e-6);
  CHECK(optimality_error(program, answer) <= 1e-6);
  CHECK(answer.report.objective == doctest::Approx(objective_at(program, answer.x)).epsilon(1e-9));
}

/// Dantzig's example: the optimum is (2, 6), and the rows are worth 0, 3/2 and 1.
QuadraticProgram factory() {
  return {
      .c = {3, 5}, .A = Matrix{{1, 0}, {0, 2}, {3, 2}}, .row_upper = {4, 12, 18}, .lower = {0, 0}, .maximize = true};
}

Index trials(Index usual) { return std::getenv("ORTHANT_LONG_TESTS") != nullptr ? 50 * usual : usual; }

}  // namespace

TEST_CASE("an LP gives its vertex and its prices, by every method and with or without presolve") {
  for (const QpMethod method : general_methods) {
    for (const bool presolve : {true, false}) {
      const QpSolution answer = optimize(factory(), {.method = method, .presolve = presolve});
      check_optimal(factory(), answer);
      CHECK(distance(answer.x, Vector{2, 6}) < 1e-6);
      CHECK(distance(answer.report.row_multipliers, Vector{0, 1.5, 1}) < 1e-6);
      CHECK(answer.report.dual_objective == doctest::Approx(36));
    }
  }
}

TEST_CASE("degenerate programs with a planted optimum [threads]") {
  Random random(1);
  for (Index trial = 0; trial < trials(150); ++trial) {
    const Index n = 1 + random.below(trial % 10 == 0 ? 40 : 9);
    const auto [program, x] = planted_program(random, n, random.below(2 * n), trial % 2 * random.below(n + 2));
    for (const QpMethod method : general_methods) {
      CAPTURE(trial);
      CAPTURE(method);
      const QpSolution answer = optimize(program, {.method = method, .presolve = trial % 3 != 0});
      check_optimal(program, answer);
      CHECK(answer.report.objective == doctest::Approx(objective_at(program, x)).epsilon(1e-6));
    }
  }
}

TEST_CASE("whatever random changes make of a program, the answer comes with its proof") {
  Random random(2);
  std::array<int, 3> seen{};
  for (Index trial = 0; trial < trials(150); ++trial) {
    const Index n = 1 + random.below(trial % 10 == 0 ? 40 : 9);
    QuadraticProgram program = planted_program(random, n, 1 + random.below(n + 2), trial % 2 * random.below(n)).program;
    for (double& cost : program.c) cost = static_cast<double>(random.below(7) - 3);
    const double shift = static_cast<double>(random.below(2) * random.below(30));
    program.row_lower[0] += shift;
    program.row_upper[0] += shift;
    for (const QpMethod method : general_methods) {
      CAPTURE(trial);
      CAPTURE(method);
      const QpSolution answer = optimize(program, {.method = method, .presolve = trial % 3 != 0});
      if (answer.report.status == Status::primal_infeasible) {
        ++seen[0];
        CHECK(is_farkas_certificate(program, answer.report.certificate));
      } else if (answer.report.status == Status::dual_infeasible) {
        ++seen[1];
        CHECK(is_improving_ray(program, answer.report.certificate));
        CHECK(violation(program, answer.x) <= 1e-6);
      } else {
        ++seen[2];
        check_optimal(program, answer);
      }
    }
  }
  CHECK(*std::min_element(seen.begin(), seen.end()) > 20);
}

TEST_CASE("units change neither the status nor the solution") {
  for (const QpMethod method : general_methods) {
    for (const double cost : {1e-12, 1.0, 1e12}) {
      for (const double size : {1e-12, 1.0, 1e12}) {
        QuadraticProgram program = factory();
        for (double& entry : program.c) entry *= cost;
        for (double& entry : program.row_upper) entry *= size;
        const auto [x, report] = optimize(program, {.method = method, .presolve = false});
        CHECK(report.converged());
        CHECK(distance(x, Vector{2 * size, 6 * size}) < 1e-6 * size);
      }
    }
  }
}

TEST_CASE("a solution that is merely huge is not taken for infeasibility or for a ray") {
  constexpr Index n = 13;
  Matrix chain(n - 1, n);
  for (Index i = 0; i + 1 < n; ++i) {
    chain(i, i) = -10;
    chain(i, i + 1) = 1;
  }
  QuadraticProgram program{.c = Vector(n), .A = chain, .row_lower = Vector(n - 1), .lower = Vector(n)};
  program.c[n - 1] = program.lower[0] = 1;
  const QpReport growing = optimize(program, {.method = QpMethod::interior_point}).report;
  CHECK(growing.converged());
  CHECK(growing.objective == doctest::Approx(1e12).epsilon(1e-6));

  const QuadraticProgram flat{.Q = Matrix{{1, 0}, {0, 1e-12}}, .c = {0, -1}, .lower = {0, 0}};
  CHECK(optimize(flat, {.method = QpMethod::interior_point, .presolve = false}).x[1] ==
        doctest::Approx(1e12).epsilon(1e-3));
}

TEST_CASE("the active-set method does not cycle on Beale's example, and starts warm") {
  const QuadraticProgram beale{.c = {-0.75, 150, -0.02, 6},
                               .A = Matrix{{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}},
                               .row_upper = {0, 0, 1},
                               .lower = Vector(4)};
  CHECK(distance(optimize(beale, {.method = QpMethod::active_set}).x, Vector{0.04, 0, 1, 0}) < 1e-12);

  Random random(3);
  QuadraticProgram program = planted_program(random, 40, 60, 80).program;
  for (double& cost : program.c) cost += random.uniform(-20, 20);
  const QpSolution cold = optimize(program, {.method = QpMethod::active_set});
  program.c[0] += 1e-3;
  const QpSolution warm = optimize(program, {.method = QpMethod::active_set, .start = cold.x});
  check_optimal(program, warm);
  CHECK(2 * warm.report.iterations < cold.report.iterations);
}

TEST_CASE("bounds alone take projected Newton, and equalities alone one KKT solve") {
  constexpr Index n = 900;
  QuadraticProgram membrane{.Q = gallery::poisson2d(30), .c = Vector(n, 0.02), .lower = Vector(n, -0.5)};
  const QpSolution resting = optimize(membrane);
  check_optimal(membrane, resting);
  CHECK(resting.report.method == "projected_newton");
  CHECK(std::count(resting.x.begin(), resting.x.end(), -0.5) > 100);
  CHECK(distance(resting.x, optimize(membrane, {.method = QpMethod::interior_point, .tolerance = 1e-11}).x) < 1e-5);

  // The rows repeat, and Q is singular.
  const QuadraticProgram plane{.Q = Matrix{{2, 0, 0}, {0, 2, 0}, {0, 0, 0}},
                               .c = {0, 0, 2},
                               .A = Matrix{{1, 1, 1}, {2, 2, 2}},
                               .row_lower = {3, 6},
                               .row_upper = {3, 6}};
  const QpSolution answer = optimize(plane);
  check_optimal(plane, answer);
  CHECK(distance(answer.x, Vector{1, 1, 1}) < 1e-9);
  CHECK(answer.report.method == "kkt");
  CHECK(answer.report.iterations == 1);

  const QuadraticProgram trough{.Q = Matrix{{1, -1}, {-1, 1}}, .c = {-1, 0}, .lower = {0, 0}};
  CHECK(is_improving_ray(trough, optimize(trough, {.method = QpMethod::projected_newton}).report.certificate));
  CHECK_ERROR(optimize(plane, {.method = QpMethod::projected_newton}), invalid_argument, "only bounds");
  CHECK_ERROR(optimize(membrane, {.method = QpMethod::kkt}), invalid_argument, "only equalities");
}

TEST_CASE("dense rows take the normal equations by syrk, on one thread or two") {
  Random random(4);
  Matrix A(40, 1500);
  for (double& entry : A.values()) entry = random.uniform(-1, 1);
  const Vector b(40, 1);
  const QuadraticProgram program{.Q = SparseMatrix::identity(1500),
                                 .c = random.uniform_vector(1500),
                                 .A = A,
                                 .row_lower = b,
                                 .row_upper = b,
                                 .lower = Vector(1500)};
  for (const int threads : {1, 2}) check_optimal(program, optimize(program, {.threads = threads}));
  CHECK(optimize(program).x == optimize(program).x);
}

TEST_CASE("a solver keeps its analysis through new costs, bounds and values") {
  Random random(5);
  QpSolver solver(planted_program(random, 80, 50, 30).program);
  CHECK(solver.solve().report.analyses == 1);
  QuadraticProgram& program = solver.program();
  for (int change = 0; change < 4; ++change) {
    if (change == 0) program.lower = Vector(80, -9);
    if (change == 0) program.upper = Vector(80, 9);
    if (change == 1) program.c = random.uniform_vector(80);
    if (change == 2) program.lower[7] = program.upper[7] = solver.solve().x[7];
    if (change == 2) program.row_lower[3] = -(program.row_upper[3] = inf);
    if (change == 3) program.Q = 2.0 * program.Q;
    if (change == 3) program.A.values()[5] *= 1.0001;
    const QpSolution answer = solver.solve();
    check_optimal(program, answer);
    CHECK(answer.report.analyses == 0);
  }
}

TEST_CASE("a solver notices a new pattern") {
  for (const QpMethod method : general_methods) {
    QpSolver solver({.Q = Matrix{{2, 0}, {0, 2}}, .c = {-3, -3}, .lower = {0, 0}, .upper = {10, 10}});
    CHECK(distance(solver.solve({.method = method}).x, Vector{1.5, 1.5}) < 1e-6);
    solver.program().Q = Matrix{{2, 1}, {1, 2}};
    CHECK(distance(solver.solve({.method = method}).x, Vector{1, 1}) < 1e-6);
  }
}

TEST_CASE("limits and the monitor end a solve with a point") {
  Random random(6);
  const QuadraticProgram program = planted_program(random, 50, 40, 10).program;
  for (const QpMethod method : {QpMethod::interior_point, QpMethod::active_set}) {
    const QpSolution cut = optimize(program, {.method = method, .max_iterations = 2});
    CHECK(cut.report.status == Status::iteration_limit);
    CHECK(cut.report.objective == doctest::Approx(objective_at(program, cut.x)));
    CHECK(optimize(program, {.method = method, .time_limit = 0}).report.status == Status::time_limit);
    const Monitor stop_at_three = [&](const Progress& progress) {
      CHECK(progress.objective.value_or(inf) == doctest::Approx(objective_at(program, progress.x)));
      return progress.iteration == 3 ? Action::stop : Action::proceed;
    };
    const QpReport stopped = optimize(program, {.method = method, .monitor = stop_at_three}).report;
    CHECK(stopped.status == Status::stopped);
    CHECK(stopped.iterations == 3);
  }
}

TEST_CASE("empty and contradictory programs") {
  CHECK(optimize(QuadraticProgram{.constant = 2}).report.objective == 2);
  CHECK(optimize(QuadraticProgram{.c = {1}}).report.status == Status::dual_infeasible);
  CHECK(optimize(QuadraticProgram{.c = {1}, .lower = {-1e30}}).report.status == Status::dual_infeasible);
  const QuadraticProgram empty_row{.A = SparseMatrix(1, 0), .row_lower = {1}};
  CHECK(is_farkas_certificate(empty_row, optimize(empty_row).report.certificate));
  const QpReport crossed = optimize(QuadraticProgram{.c = {1, 1}, .lower = {0, 2}, .upper = {1, 1}}).report;
  CHECK(crossed.status == Status::primal_infeasible);
  CHECK(crossed.warnings.at(0).find("variable 1") != std::string::npos);
}

TEST_CASE("bad programs are refused") {
  using Program = QuadraticProgram;
  CHECK_ERROR(optimize(Program{.Q = Matrix{{2, 1}, {-1, 2}}, .c = {-2, -2}}), not_symmetric, "Q");
  CHECK_ERROR(optimize(Program{.Q = Matrix{{2, 0}, {0, 2}}, .c = {not_a_number, 0}}), non_finite, "c");
  CHECK_ERROR(optimize(Program{.Q = Matrix{{1, 2}, {2, 1}}, .c = {0, 0}}), not_positive_definite, "not convex");
  CHECK_ERROR(optimize(Program{.Q = Matrix{{1, 0}, {0, -1e-9}}, .c = {0, 0}}), not_positive_definite, "not convex");
  CHECK_ERROR(optimize(Program{.Q = Matrix{{0, 1}, {1, 0}}, .c = {0, 0}}), not_positive_definite, "not convex");
  CHECK_ERROR(optimize(Program{.Q = Matrix{{1}}, .c = {0}, .maximize = true}), not_positive_definite, "not concave");
  CHECK_ERROR(optimize(Program{.c = {1}, .A = Matrix{{1, 2}}}), size_mismatch, "A has 2 columns");
  CHECK_ERROR(optimize(Program{.c = {1}, .row_lower = {1}}), size_mismatch, "row_lower");
  CHECK_ERROR(optimize(Program{.c = {1}, .lower = {inf}}), non_finite, "lower[0]");
  CHECK_ERROR(optimize(Program{.c = {1}, .upper = {not_a_number}}), non_finite, "upper[0]");
  CHECK_ERROR(optimize(factory(), {.tolerance = -1}), invalid_argument, "tolerance");
}
