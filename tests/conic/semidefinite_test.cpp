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
