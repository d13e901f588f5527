#include <numeric>

#include "orthant/dense/eigen.hpp"
#include "orthant/io/sdpa.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/programs.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// The least eigenvalue of the sum of x[i] F_(i+1) + constant_weight F_0.
double least_eigenvalue(const SemidefiniteProgram& program, ConstVectorView x, double constant_weight) {
  std::vector<Matrix> blocks;
  blocks.reserve(program.blocks.size());
  for (const Index order : program.blocks) blocks.emplace_back(std::abs(order), std::abs(order));
  for (const auto& [k, block, i, j, value] : program.entries)
    blocks.at(block)(std::max(i, j), std::min(i, j)) += value * (k == 0 ? constant_weight : x[k - 1]);
  double least = inf;
  for (const Matrix& block : blocks) least = std::min(least, symmetric_eigenvalues(block, Triangle::lower)[0]);
  return least;
}

/// trace(F_k Y) for every k, after checking that Y is positive semidefinite.
Vector traces(const SemidefiniteProgram& program, const std::vector<Matrix>& Y) {
  for (const Matrix& block : Y) {
    const Vector values = block.cols() == 1 ? Vector(block.values()) : symmetric_eigenvalues(block);
    CHECK(*std::min_element(values.begin(), values.end()) > -1e-10);
  }
  Vector sums(program.c.size() + 1);
  for (const auto& [k, block, i, j, value] : program.entries)
    sums[k] += value * (i == j ? 1 : 2) * Y.at(block)(i, Y.at(block).cols() == 1 ? 0 : j);
  return sums;
}

void check_optimal(const SemidefiniteProgram& program, const SdpSolution& answer) {
  REQUIRE(answer.report.converged());
  CHECK(least_eigenvalue(program, answer.x, -1) > -1e-6);
  const Vector sums = traces(program, answer.report.dual_blocks);
  CHECK(distance(sums.segment(1, program.c.size()), program.c) < 1e-6);
  CHECK(sums[0] ==
        doctest::Approx(std::inner_product(program.c.begin(), program.c.end(), answer.x.begin(), 0.0)).epsilon(1e-6));
}

/// Lovasz's number of a cycle: minimise t with t I + (free entries on the edges) - (all ones) semidefinite.
SemidefiniteProgram theta_of_cycle(Index n) {
  SemidefiniteProgram program{.c = Vector(n + 1), .blocks = {n}};
  program.c[0] = 1;
  for (Index i = 0; i < n; ++i) {
    program.entries.push_back({1, 0, i, i, 1});
    program.entries.push_back({i + 2, 0, i, (i + 1) % n, 1});
    for (Index j = 0; j <= i; ++j) program.entries.push_back({0, 0, i, j, 1});
  }
  return program;
}

SemidefiniteProgram random_program(Random& random) {
  const Index m = 1 + random.below(12);
  SemidefiniteProgram program{.c = Vector(m), .blocks = {2 + random.below(20), -1 - random.below(5), 1, 3}};
  // x = 0 and Y = I are strictly feasible.
  for (Index b = 0; b < 4; ++b) {
    const Index order = std::abs(program.blocks.at(b));
    for (Index i = 0; i < order; ++i) program.entries.push_back({0, b, i, i, -1});
    for (Index count = 0; count < 2 * order + m; ++count) {
      const Index i = random.below(order);
      const SdpEntry entry{1 + random.below(m), b, i, b == 1 ? i : random.below(order), random.normal()};
      program.entries.push_back(entry);
      if (entry.row == entry.column) program.c[entry.matrix - 1] += entry.value;
    }
  }
  return program;
}

/// Each row of `rows` is the inequality row[1] x[0] + row[2] x[1] + ... >= row[0].
SemidefiniteProgram inequalities(Vector c, const Matrix& rows, bool is_diagonal) {
  SemidefiniteProgram program{.c = std::move(c), .blocks = {is_diagonal ? -rows.rows() : rows.rows()}};
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index k = 0; k < rows.cols(); ++k) program.entries.push_back({k, 0, i, i, rows(i, k)});
  }
  return program;
}

}  // namespace

TEST_CASE("Lovasz's number of odd cycles [threads]") {
  for (const Index n : {5, 51}) {
    const SdpSolution answer = optimize(theta_of_cycle(n));
    check_optimal(theta_of_cycle(n), answer);
    const double cosine = std::cos(std::numbers::pi / static_cast<double>(n));
    CHECK(answer.x[0] == doctest::Approx(static_cast<double>(n) * cosine / (1 + cosine)).epsilon(1e-7));
  }
}

TEST_CASE("the cut bound of a long cycle, whose matrices are sparse") {
  constexpr Index n = 101;
  SemidefiniteProgram program{.c = Vector(n, 1), .blocks = {n}};
  for (Index i = 0; i < n; ++i)
    program.entries.insert(program.entries.end(),
                           {{i + 1, 0, i, i, 1}, {0, 0, i, i, 0.5}, {0, 0, i, (i + 1) % n, -0.25}});
  const SdpSolution answer = optimize(program);
  check_optimal(program, answer);
  CHECK(answer.report.objective == doctest::Approx(n * (1 + std::cos(std::numbers::pi / n)) / 2).epsilon(1e-7));
}

TEST_CASE("random programs with several blocks of both kinds, in any units") {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    SemidefiniteProgram program = random_program(random);
    const SdpSolution answer = optimize(program, {.threads = 1 + trial % 2});
    check_optimal(program, answer);
    for (double& cost : program.c) cost *= 1e-9;
    CHECK(1e9 * optimize(program).report.objective == doctest::Approx(answer.report.objective).epsilon(1e-6));
  }
}

TEST_CASE("infeasible and unbounded programs come with certificates") {
  const SemidefiniteProgram infeasible{
      .c = {1}, .blocks = {2}, .entries = {{1, 0, 0, 0, 1}, {1, 0, 1, 1, -1}, {0, 0, 0, 1, 1}}};
  const SdpReport first = optimize(infeasible).report;
  CHECK(first.status == Status::primal_infeasible);
  CHECK(distance(traces(infeasible, first.dual_blocks), Vector{1, 0}) < 1e-8);

  const SemidefiniteProgram unbounded{
      .c = {-1, 0}, .blocks = {2}, .entries = {{1, 0, 0, 0, 1}, {2, 0, 1, 1, 1}, {0, 0, 0, 1, 1}}};
  const SdpReport second = optimize(unbounded).report;
  REQUIRE(second.status == Status::dual_infeasible);
  CHECK(second.certificate[0] == doctest::Approx(1));
  CHECK(least_eigenvalue(unbounded, second.certificate, 0) > -1e-8);
}

TEST_CASE("the units of rows and blocks do not change the solution") {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    CAPTURE(trial);
    const SemidefiniteProgram program = random_program(random);
    Matrix units(21, 4);
    for (Index b = 0; b < 4; ++b) {
      for (Index i = 0; i < 21; ++i)
        units(i, b) = trial % 2 == 0 && i > 0 ? units(0, b) : std::pow(10, random.uniform(-5, 5));
    }
    SemidefiniteProgram scaled = program;
    for (auto& [k, b, i, j, value] : scaled.entries) value *= units(i, b) * units(j, b);
    SdpSolution answer = optimize(scaled);
    for (Index b = 0; b < 4; ++b) {
      Matrix& Y = answer.report.dual_blocks.at(b);
      for (Index j = 0; j < Y.cols(); ++j) {
        for (Index i = 0; i < Y.rows(); ++i) Y(i, j) *= units(i, b) * units(Y.cols() == 1 ? i : j, b);
      }
    }
    check_optimal(program, answer);
  }
}

TEST_CASE("rounding noise in place of zeros is not taken for units") {
  Random random(3);
  SemidefiniteProgram program = theta_of_cycle(9);
  for (Index k = 1; k <= 10; ++k) {
    for (Index p = 0; p < 9 * k - 9; ++p) program.entries.push_back({k, 0, p / 9, p % 9, 1e-17 * random.normal()});
  }
  check_optimal(program, optimize(program));
}

TEST_CASE("one large number neither hides nor feigns the lack of a solution") {
  for (const bool is_diagonal : {true, false}) {
    for (const double large : {1e4, 1e6, 1e8, 1e10, 1e14}) {
      CAPTURE(is_diagonal);
      CAPTURE(large);
      const auto crossed = inequalities({0, -1}, Matrix{{2, 1, 0}, {-1, -1, 0}, {-large, 0, -1}}, is_diagonal);
      const SdpReport infeasible = optimize(crossed).report;
      CHECK(infeasible.status == Status::primal_infeasible);
      CHECK(distance(traces(crossed, infeasible.dual_blocks), Vector{1, 0, 0}) < 1e-8);

      for (const Vector& c : {Vector{large, -1}, Vector{1, -1 / large}}) {
        const Vector d = optimize(inequalities(c, Matrix{{1, 1, 0}, {0, 0, 1}}, is_diagonal)).report.certificate;
        REQUIRE(d.size() == 2);
        CHECK((d[0] >= 0 && d[1] > 0));
        CHECK(c[0] * d[0] + c[1] * d[1] == doctest::Approx(-1));
      }

      for (const auto& program : {inequalities({1}, Matrix{{1 / large, 1 / large}, {0, 1}}, is_diagonal),
                                  inequalities({-1}, Matrix{{-1, -1}, {0, large}}, is_diagonal)}) {
        const auto [x, report] = optimize(program);
        CHECK(report.converged());
        CHECK(x[0] == doctest::Approx(1).epsilon(1e-6));
      }
    }
  }
}

TEST_CASE("a huge x does not hide that two inequalities contradict each other") {
  for (const bool is_diagonal : {true, false}) {
    for (const double size : {1e8, 1e10, 1e12}) {
      CAPTURE(size);
      auto program = inequalities({1, 0}, Matrix{{1, 1, -1}, {0, -1, 1}, {size, 1, 0}}, is_diagonal);
      const SdpReport report = optimize(program).report;
      CHECK(report.status == Status::primal_infeasible);
      CHECK(distance(traces(program, report.dual_blocks), Vector{1, 0, 0}) < 1e-8);
      program.entries[0].value = -1;
      CHECK(optimize(program).x[0] == doctest::Approx(size).epsilon(1e-6));
    }
  }
}

TEST_CASE("unused and repeated variables, limits, and bad programs") {
  SemidefiniteProgram program{.c = {1, 1, 0}, .blocks = {2}, .entries = {{0, 0, 0, 1, 1}}};
  for (const Index k : {1, 2}) program.entries.insert(program.entries.end(), {{k, 0, 0, 0, 1}, {k, 0, 1, 1, 1}});
  check_optimal(program, optimize(program));
  CHECK(optimize(program, {.max_iterations = 1}).report.status == Status::iteration_limit);
  CHECK(optimize(SemidefiniteProgram{}).report.converged());
  program.c[2] = 1;
  CHECK(optimize(program).report.status == Status::dual_infeasible);

  using Program = SemidefiniteProgram;
  CHECK_ERROR(optimize(Program{.c = {1}, .blocks = {2}, .entries = {{2, 0, 0, 0, 1}}}), invalid_argument, "matrix 2");
  CHECK_ERROR(optimize(Program{.c = {1}, .blocks = {2}, .entries = {{1, 0, 2, 0, 1}}}), invalid_argument, "row 2");
  CHECK_ERROR(optimize(Program{.c = {1}, .blocks = {-2}, .entries = {{1, 0, 1, 0, 1}}}), invalid_argument, "diagonal");
  CHECK_ERROR(optimize(Program{.c = {1}, .blocks = {1}, .entries = {{1, 0, 0, 0, inf}}}), non_finite, "entry 0");
  CHECK_ERROR(optimize(Program{.c = {1}, .blocks = {2'000'000'000}}), out_of_memory, "blocks");
}

TEST_CASE("SDPLIB [collection]" * doctest::skip(no_data())) {
  for (const auto& [file, status, objective] : expected_rows("sdp")) {
    const std::string& name = file;
    CAPTURE(name);
    const SemidefiniteProgram program = read_sdpa(file);
    const auto [x, report] = optimize(program);
    const auto is = [&](const char* stem) { return name.find(stem, name.rfind('/')) != std::string::npos; };
    const double accuracy = is("hinf") ? 5e-3 : (is("qap") && !is("qap5") ? 1e-3 : 1e-6);
    CHECK((to_string(report.status) == (status == "optimal" ? "converged" : status) ||
           (accuracy > 1e-6 && report.status == Status::inaccurate)));
    if (status == "optimal")
      CHECK(std::abs(report.objective - objective) <= accuracy * std::max(1.0, std::abs(objective)));
    if (status == "optimal") CHECK(least_eigenvalue(program, x, -1) > -1e-6);
    if (status == "dual_infeasible") CHECK(least_eigenvalue(program, report.certificate, 0) > -1e-7);
    if (status == "primal_infeasible")
      CHECK(distance(traces(program, report.dual_blocks).segment(1, x.size()), Vector(x.size())) < 1e-7);
  }
}
