// LPs and QPs whose numbers differ hugely in size, or that barely have or lack a solution.
#include "orthant/io/mps.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/programs.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Vector joined(ConstVectorView first, ConstVectorView second) {
  Vector both(first.size() + second.size());
  std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), both.begin()));
  return both;
}

Matrix enlarged(const SparseMatrix& A, Index rows, Index cols) {
  const Matrix dense = A.to_dense();
  Matrix larger(rows, cols);
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) larger(i, j) = dense(i, j);
  }
  return larger;
}

/// With more variables, each at least 0, at this cost and in no row.
QuadraticProgram with_variables(QuadraticProgram program, Index count, double cost) {
  const Index n = program.c.size() + count;
  program.Q = enlarged(program.Q, n, n);
  program.A = enlarged(program.A, program.A.rows(), n);
  program.c = joined(program.c, Vector(count, cost));
  program.lower = joined(program.lower, Vector(count));
  program.upper = joined(program.upper, Vector(count, inf));
  return program;
}

/// With the rows v x <= 0, w x <= 0 and (v + w) x >= 1.
QuadraticProgram with_contradiction(QuadraticProgram program, Random& random) {
  const Index m = program.A.rows();
  Matrix A = enlarged(program.A, m + 3, program.c.size());
  for (Index j = 0; j < A.cols(); ++j) {
    A(m, j) = random.normal();
    A(m + 1, j) = random.normal();
    A(m + 2, j) = A(m, j) + A(m + 1, j);
  }
  program.A = A;
  program.row_lower = joined(program.row_lower, Vector{-inf, -inf, 1});
  program.row_upper = joined(program.row_upper, Vector{0, 0, inf});
  return program;
}

QuadraticProgram with_far_bounds(QuadraticProgram program, double far) {
  for (Vector* bounds : {&program.lower, &program.upper, &program.row_lower, &program.row_upper}) {
    for (double& bound : *bounds) bound = std::clamp(bound, -far, far);
  }
  return program;
}

void check_optimum(const QuadraticProgram& program, const QpSolution& answer, double objective) {
  REQUIRE(to_string(answer.report.status) == "converged");
  CHECK(violation(program, answer.x) <= 1e-6);
  CHECK(optimality_error(program, answer) <= 1e-6);
  CHECK(objective_at(program, answer.x) == doctest::Approx(objective).epsilon(1e-6));
}

}  // namespace

TEST_CASE("a huge x does not hide that the rows contradict each other") {
  for (const QpMethod method : general_methods) {
    for (const double size : {1e9, 1e10, 1e13}) {
      CAPTURE(method);
      CAPTURE(size);
      const double gap = 1e-13 * size;
      QuadraticProgram program{.c = {1, 0},
                               .A = Matrix{{1, -1}, {1, -1}},
                               .row_lower = {gap, -inf},
                               .row_upper = {inf, 0},
                               .lower = {size, 0}};
      CHECK(is_farkas_certificate(program, optimize(program, {.method = method}).report.certificate));
      program.row_lower[0] = -gap;
      const auto [x, report] = optimize(program, {.method = method});
      CHECK(report.converged());
      CHECK(x[0] == doctest::Approx(size).epsilon(1e-6));
    }
  }
}

TEST_CASE("far bounds that are not reached change nothing") {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    const double far = std::pow(10, 9 + trial % 10);
    const auto [program, x] = planted_program(random, 40, 30, trial % 2 * random.below(40));
    const QuadraticProgram boxed = with_far_bounds(program, far);
    check_optimum(boxed, optimize(boxed), objective_at(program, x));

    // A variable that could fall without end does not make an infeasible program unbounded.
    const QuadraticProgram infeasible = with_contradiction(program, random);
    for (const Index count : {0, 1}) {
      const QpReport report = optimize(with_variables(with_far_bounds(infeasible, far), count, -1)).report;
      CHECK(report.status == Status::primal_infeasible);
      // A bound from 1e12 on can magnify the rounding errors of A^T y beyond the contradiction.
      CHECK((is_farkas_certificate(with_far_bounds(infeasible, far), report.certificate) ||
             (far >= 1e12 && is_farkas_certificate(infeasible, report.certificate))));
    }
  }
}

TEST_CASE("far bounds that are reached hold") {
  for (const QpMethod method : general_methods) {
    const QuadraticProgram ray{
        .c = {-1, 1}, .A = Matrix{{1, -1}}, .row_lower = {1}, .lower = {0, 0}, .upper = {1e9, 2}};
    check_optimum(ray, optimize(ray, {.method = method}), -1e9);
    const QuadraticProgram bowl{.Q = Matrix{{1e-10}}, .c = {-1}, .lower = {1}, .upper = {1e9}};
    check_optimum(bowl, optimize(bowl, {.method = method}), 5e7 - 1e9);
  }
}

TEST_CASE("a solver keeps its analysis when bounds become far") {
  Random random(4);
  const auto [program, x] = planted_program(random, 80, 50, 30);
  QpSolver solver(with_far_bounds(program, 1e3));
  CHECK(solver.solve().report.analyses == 1);
  solver.program() = with_far_bounds(program, 1e12);
  const QpSolution answer = solver.solve();
  check_optimum(solver.program(), answer, objective_at(program, x));
  CHECK(answer.report.analyses == 0);
}

TEST_CASE("huge penalties on the rows' violations") {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    CAPTURE(trial);
    constexpr Index n = 40;
    constexpr Index m = 30;
    const auto [program, x] = planted_program(random, n, m, n);
    QuadraticProgram soft = with_variables(program, 2 * m, std::pow(10, 8 + trial % 5));
    Matrix A = soft.A.to_dense();
    for (Index k = 0; k < 2 * m; ++k) A(k / 2, n + k) = k % 2 == 0 ? 1 : -1;
    soft.A = A;
    check_optimum(soft, optimize(soft), objective_at(program, x));
  }
  const QuadraticProgram paid{.c = {1, 1e9}, .A = Matrix{{1, 1}}, .row_lower = {3}, .lower = {0, 0}, .upper = {1, inf}};
  check_optimum(paid, optimize(paid), 1 + 2e9);
  // A unit of the second variable is worth 1e10 of the first.
  const QuadraticProgram worthwhile{.c = {1, 1e9}, .A = Matrix{{1, 1e10}}, .row_lower = {10}, .lower = {0, 0}};
  check_optimum(worthwhile, optimize(worthwhile), 1);
}

TEST_CASE("rows that are nearly parallel do not leave a way open") {
  for (const QpMethod method : general_methods) {
    for (const double angle : {1e-6, 1e-9, 1e-10, 1e-12}) {
      CAPTURE(method);
      CAPTURE(angle);
      const QuadraticProgram wedge{
          .c = {-1, 0}, .A = Matrix{{1, -1}, {angle - 1, 1}}, .row_upper = {0, 1}, .lower = {0, 0}};
      const auto [x, report] = optimize(wedge, {.method = method});
      CHECK(report.certificate.empty());
      if (report.converged() || angle == 1e-6) CHECK(x[0] == doctest::Approx(1 / angle).epsilon(1e-3));
    }
  }
}

TEST_CASE("a ray without a feasible point is not called unbounded") {
  Random random(3);
  const QuadraticProgram program =
      with_variables(with_contradiction(planted_program(random, 40, 30, 0).program, random), 1, -1);
  for (Index limit = 1; limit < 30; ++limit) {
    const QpReport report = optimize(program, {.max_iterations = limit}).report;
    CHECK((report.status == Status::iteration_limit ? report.certificate.empty()
                                                    : is_farkas_certificate(program, report.certificate)));
  }
}

TEST_CASE("a slightly indefinite Q does not pass a saddle as the solution") {
  using Program = QuadraticProgram;
  CHECK_ERROR(optimize(Program{.Q = Matrix{{1e8, 0}, {0, -1e-7}}, .c = {0, 0}}), not_positive_definite, "Q(1, 1)");
  // It curves down along (1, -1).
  Program program{.Q = Matrix{{1, 1.00005}, {1.00005, 1}}, .c = {0, 0}};
  const QpReport saddle = optimize(program).report;
  CHECK(saddle.status == Status::inaccurate);
  CHECK(saddle.warnings.back().find("saddle") != std::string::npos);

  program.c = {-2.00005, -2.00005};
  program.A = Matrix{{1, -1}};
  program.row_lower = program.row_upper = {0};
  check_optimum(program, optimize(program), -2.00005);
  const Program corner{.Q = program.Q, .c = {-1, 1}, .lower = {0, 0}};
  for (const QpMethod method : general_methods) check_optimum(corner, optimize(corner, {.method = method}), -0.5);
}

TEST_CASE("programs with thin margins, singular systems or huge multipliers reach their optima") {
  for (const auto& [name, optimum] :
       {std::pair("thin_margin.mps", -9.0), std::pair("qp_two_equalities.mps", -4208.0),
        std::pair("qp_flat.mps", -0.00537109375), std::pair("lp_big_entries.mps", 181000581.0)}) {
    CAPTURE(std::string(name));
    const QuadraticProgram program = read_mps(case_path(name)).program;
    const auto [x, report] = optimize(program);
    CHECK(report.converged());
    CHECK(violation(program, x) <= 1e-7);
    CHECK(std::abs(objective_at(program, x) - optimum) <= 1e-7 * (1 + std::abs(optimum)));
  }
}
