// One case at one size, and the machine that it ran on.
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "cli/print.hpp"
#include "core/fail.hpp"
#include "core/processors.hpp"
#include "core/tables.hpp"
#include "orthant/core/threads.hpp"
#include "suite/commands.hpp"

namespace orthant::bench {
namespace {

struct MeasureOptions {
  double size = 1;
  Index repeats = 5;
};

const Table<MeasureOptions>& measure_table() {
  static const Table<MeasureOptions> table(
      "measure options",
      {field<&MeasureOptions::size>("size", "a multiple of the standard work", positive_numbers),
       field<&MeasureOptions::repeats>("repeats", "the runs of which the median counts", from_to(1, 10'000))});
  return table;
}

/// What follows the colon on the first line with this key.
std::string value_in(const char* path, std::string_view key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const std::size_t start = line.find_first_not_of(" \t", line.find(':') + 1);
    if (line.starts_with(key) && start != std::string::npos) return line.substr(start);
  }
  return "unknown";
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

Record machine(Team team) {
  const SystemInfo system = system_info();
  const ThreadAffinity all_places(granted_processors());
  const std::string binding = fmt::format("{}: {}", host_name(), value_in("/proc/self/status", "Cpus_allowed_list"));
  return {{"host", host_name()},
          {"cpu", value_in("/proc/cpuinfo", "model name")},
          {"simd", system.simd},
          {"blas", fmt::format("{}, {}, {} kernels", system.blas, system.blas_threading, system.blas_kernels)},
          {"binding", team.gather(std::vector{binding})},
          {"omp_proc_bind", variable("OMP_PROC_BIND")},
          {"omp_places", variable("OMP_PLACES")},
          {"version", system.version},
          {"commit", commit}};
}

}  // namespace

Case case_named(const std::vector<Case>& cases, std::string_view name) {
  std::vector<std::string_view> names(cases.size());
  std::transform(cases.begin(), cases.end(), names.begin(), [](const Case& each) { return each.name; });
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    fail(ErrorCode::invalid_argument, "the case is '{}', but must be one of {}", name, joined(names));
  return cases[static_cast<std::size_t>(found - names.begin())];
}

cli::Command measure_command(cli::ExitCode (*run)(const cli::Invocation&)) {
  return {.name = "measure",
          .summary = "Time one case in this process",
          .operands = {{"CASE", "its name"}},
          .options = {&measure_table()},
          .output_help = nullptr,
          .plot_help = nullptr,
          .run = run};
}

cli::ExitCode measure(const std::vector<Case>& cases, const Solvers& solvers, Team team,
                      const cli::Invocation& invocation) {
  const MeasureOptions options = measure_table().make(invocation.settings);
  const Case chosen = case_named(cases, invocation.operands[0]);
  const Measurement found = chosen.run({solvers, team, options.size, options.repeats});
  Vector sorted = found.times;
  std::sort(sorted.begin(), sorted.end());
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const bool is_right = found.error <= chosen.largest_error;
  Record record{{"dimension", found.dimension},
                {"iterations", found.iterations},
                {"error", found.error},
                {"megabytes_per_rank", team.max(static_cast<double>(usage.ru_maxrss) / 1024)},
                {"threads_used", Index{thread_count()}}};
  if (is_right) {
    record.emplace_back("seconds", (sorted[sorted.size() / 2] + sorted[(sorted.size() - 1) / 2]) / 2);
    record.emplace_back("times", found.times);
  } else {
    record.emplace_back("failure", "the answer is wrong");
  }
  const Record place = machine(team);
  record.insert(record.end(), place.begin(), place.end());
  if (team.rank() == 0) cli::print(record, invocation);
  return is_right ? cli::ExitCode::converged : cli::ExitCode::not_converged;
}

}  // namespace orthant::bench
