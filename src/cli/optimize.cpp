// orthant optimize
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "conic/tables.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "io/file_kind.hpp"
#include "io/program_readers.hpp"
#include "io/tables.hpp"
#include "orthant/io/matrix_market.hpp"

namespace orthant::cli {
namespace {

struct Display {
  bool names = false;
  std::string write_mps;
};

const Table<Display>& display_table() {
  static const Table<Display> table(
      "display options",
      {field<&Display::names>("names", "show x and the multipliers, with the names that the file gives them"),
       field<&Display::write_mps>("write_mps", "also write the model to this file, as free-format MPS")});
  return table;
}

/// The report's arrays are left to --names, but for a certificate in JSON.
template <class Options, class Program>
auto solve_and_record(const Program& program, const Invocation& invocation, Record& record,
                      const std::vector<std::string>& warnings) {
  Watch watch(invocation);
  auto answer = optimize(program, watch.options<Options>());
  auto& report = answer.report;
  watch.finish(report, "worst of residuals and gap",
               std::max({report.primal_residual, report.dual_residual, report.duality_gap}));
  add_warnings(warnings, report);
  write_solution(invocation, as_column(answer.x), report);
  record = table_of<decltype(answer.report)>().record(report);
  std::erase_if(record, [&](const auto& item) {
    const bool shows_certificate = invocation.json && !report.certificate.empty();
    return std::holds_alternative<Vector>(item.second) && !(item.first == "certificate" && shows_certificate);
  });
  return answer;
}

void print_solution(const MpsModel& model, const QpSolution& answer, Record record, const Invocation& invocation) {
  const QpReport& report = answer.report;
  Record columns{
      {"column_names", model.column_names}, {"x", answer.x}, {"bound_multipliers", report.bound_multipliers}};
  Record rows{{"row_names", model.row_names},
              {"row_values", model.program.A * answer.x},
              {"row_multipliers", report.row_multipliers}};
  if (invocation.json) {
    record.insert(record.end(), columns.begin(), columns.end());
    record.insert(record.end(), rows.begin(), rows.end());
  }
  print(record, invocation);
  if (invocation.json) return;
  if (!report.certificate.empty())
    (report.status == Status::primal_infeasible ? rows : columns).emplace_back("certificate", report.certificate);
  print_table(columns);
  print_table(rows);
}

ExitCode run_optimize(const Invocation& given) {
  Invocation invocation = given;
  const auto display = take_options(display_table(), invocation);
  const auto reading = take_options(table_of<MpsOptions>(), invocation);
  std::optional<LineReader> reader(std::in_place, invocation.operands[0]);
  Record record;
  if (kind_of_program(*reader) == FileKind::sdpa) {
    if (!display.write_mps.empty()) fail(ErrorCode::invalid_argument, "MPS cannot hold a semidefinite program");
    std::erase(invocation.settings, Record::value_type("method", "auto"));
    std::erase(invocation.settings, Record::value_type("method", "interior_point"));
    const SemidefiniteProgram program = read_sdpa(*reader, {.relax = reading.relax});
    reader.reset();
    const SdpSolution answer = solve_and_record<SdpOptions>(program, invocation, record, {});
    if (display.names) record.emplace_back("x", answer.x);
    if (display.names || (invocation.json && answer.report.status == Status::primal_infeasible)) {
      int count = 0;
      for (const Matrix& block : answer.report.dual_blocks)
        record.emplace_back(fmt::format("dual_block_{}", ++count), Vector(block.values()));
    }
    print(record, invocation);
    return exit_code(answer.report);
  }
  const MpsModel model = read_mps(*reader, reading);
  reader.reset();
  if (!display.write_mps.empty()) write_mps(display.write_mps, model);
  const QpSolution answer = solve_and_record<QpOptions>(model.program, invocation, record, model.warnings);
  display.names ? print_solution(model, answer, record, invocation) : print(record, invocation);
  return exit_code(answer.report);
}

}  // namespace

Command optimize_command() {
  return {.name = "optimize",
          .summary = "Solve a linear, convex quadratic or semidefinite program",
          .operands = {{"MODEL", "an MPS, QPS or sparse SDPA file"}},
          .options = {&table_of<QpOptions>(), &table_of<MpsOptions>(), &display_table()},
          .output_help = "write x as a Matrix Market array, in the order of the file's columns",
          .plot_help = "draw the convergence history",
          .run = run_optimize,
          .further_outputs = {"write_mps"}};
}

}  // namespace orthant::cli
