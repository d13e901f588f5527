// The public collections of LPs and QPs, with default options.
#include "orthant/io/mps.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/programs.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

void check_collection(const std::string& collection, std::size_t count, const QpOptions& options = {},
                      Index most_variables = max_sparse_dimension) {
  const std::vector<ExpectedRow> rows = expected_rows(collection);
  CHECK(rows.size() >= count);
  for (const ExpectedRow& row : rows) {
    CAPTURE(row.file);
    const QuadraticProgram program = read_mps(row.file).program;
    if (program.c.size() > most_variables) continue;
    const QpSolution answer = optimize(program, options);
    if (row.status == "primal_infeasible") {
      CHECK(answer.report.status == Status::primal_infeasible);
      CHECK(is_farkas_certificate(program, answer.report.certificate));
      continue;
    }
    CHECK(answer.report.converged());
    CHECK(std::abs(objective_at(program, answer.x) - row.objective) <= 1e-6 * std::max(1.0, std::abs(row.objective)));
    CHECK(violation(program, answer.x) <= 1e-6);
    CHECK(optimality_error(program, answer) <= 1e-6);
  }
}

}  // namespace

TEST_CASE("Netlib [collection]" * doctest::skip(no_data())) { check_collection("lp", 63); }

TEST_CASE("Maros and Meszaros [collection]" * doctest::skip(no_data())) { check_collection("qp", 88); }

TEST_CASE("Netlib's infeasible LPs" * doctest::skip(no_data())) { check_collection("lp-infeasible", 20); }

TEST_CASE("the small ones by the active-set method [collection]" * doctest::skip(no_data())) {
  for (const char* collection : {"lp", "qp", "lp-infeasible"})
    check_collection(collection, 20, {.method = QpMethod::active_set}, 250);
}
