// The orthant-bench program.

#include "cli/print.hpp"
#include "cli/start.hpp"
#include "core/format.hpp"
#include "suite/commands.hpp"

namespace orthant::bench {
namespace {

cli::ExitCode measure_here(const cli::Invocation& invocation) {
  const Solvers solvers{.solve = [](const SparseMatrix& A, ConstVectorView b,
                                    const SolveOptions& options) { return solve(A, b, options); },
                        .least_squares = [](ConstMatrixView A, ConstVectorView b) { return least_squares(A, b); },
                        .fit = fit,
                        .fit_kmeans = fit_kmeans};
  return measure(all_cases(), solvers, {}, invocation);
}

cli::ExitCode list(const cli::Invocation& invocation) {
  Record record;
  for (const Case& each : one_machine_cases()) record.emplace_back(each.name, std::string(each.work));
  for (const Case& each : partitioned_cases())
    record.emplace_back(each.name, std::string(each.work) + "; also on ranks");
  if (invocation.json) cli::print(record, invocation);
  for (const auto& [name, work] : invocation.json ? Record() : record) fmt::print("{:15}{}\n", name, to_text(work));
  return cli::ExitCode::converged;
}

}  // namespace

std::vector<Case> all_cases() {
  std::vector<Case> cases = one_machine_cases();
  const std::vector<Case> more = partitioned_cases();
  cases.insert(cases.end(), more.begin(), more.end());
  return cases;
}

}  // namespace orthant::bench

int main(int argc, char** argv) {
  using namespace orthant;
  return cli::exit_status_of("orthant-bench", [&] {
    cli::restart_if_needed(argv);
    const cli::Command list{"list", "Name the cases, and their work at size 1", {}, {}, nullptr, nullptr, bench::list};
    return cli::dispatch("orthant-bench", {bench::run_command(), list, bench::measure_command(bench::measure_here)},
                         argc, argv);
  });
}
