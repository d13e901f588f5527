// Every chosen point, each in a process of its own. The file is rewritten after each, so a killed job loses only one.
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/fail.hpp"
#include "core/processors.hpp"
#include "core/tables.hpp"
#include "io/output_file.hpp"
#include "orthant/core/threads.hpp"
#include "suite/commands.hpp"

namespace orthant::bench {
namespace {

using Json = nlohmann::ordered_json;

enum class Scaling { strong, weak };
constexpr auto scaling_names = choice_names("strong", "weak");
constexpr const char* file_format = "orthant-bench 1";

struct RunOptions {
  std::vector<std::string> cases;
  ConstVectorView sizes;
  ConstVectorView threads;
  ConstVectorView ranks;
  Scaling scaling = Scaling::strong;
  Index repeats = 5;
  std::string launcher = "mpirun -np {ranks} --map-by slot:PE={threads}";
};

const Table<RunOptions>& run_table() {
  using Self = RunOptions;
  static const Table<Self> table(
      "run options",
      {
          field<&Self::cases>("cases", "which to run; by default all, or with --ranks all that can"),
          field<&Self::sizes>("sizes", "multiples of each case's standard work (1)"),
          field<&Self::threads>("threads", "thread counts; by default the library's, or with --ranks 1"),
          field<&Self::ranks>("ranks", "rank counts; without them MPI is not used"),
          field<&Self::scaling>("scaling", "weak multiplies the size by ranks times threads", scaling_names),
          field<&Self::repeats>("repeats", "the runs of which the median counts", from_to(1, 10'000)),
          field<&Self::launcher>("launcher", "the shell command that starts {ranks} ranks of {threads} threads"),
      });
  return table;
}

Vector numbers_or(const char* name, ConstVectorView given, double otherwise, bool are_counts) {
  for (const double number : given) {
    if (!(number > 0 && number <= 1e6) || (are_counts && number != std::floor(number)))
      fail(ErrorCode::invalid_argument, "{} holds {}, but takes {}numbers above 0 and up to a million", name, number,
           are_counts ? "whole " : "");
  }
  return given.empty() ? Vector{otherwise} : Vector(given);
}

/// Each holds what identifies a result.
std::vector<Json> points_of(const RunOptions& options) {
  const bool uses_mpi = !options.ranks.empty();
  const std::vector<Case> possible = uses_mpi ? partitioned_cases() : all_cases();
  std::vector<Case> cases = options.cases.empty() ? possible : std::vector<Case>();
  for (const std::string& name : options.cases) cases.push_back(case_named(possible, name));
  std::vector<Json> points;
  for (const Case& chosen : cases) {
    for (const double size : numbers_or("sizes", options.sizes, 1, false)) {
      for (const double ranks : numbers_or("ranks", options.ranks, 1, true)) {
        for (const double threads : numbers_or("threads", options.threads, uses_mpi ? 1 : thread_count(), true)) {
          points.push_back({{"case", chosen.name},
                            {"scaling", name_of(options.scaling, scaling_names)},
                            {"size", size},
                            {"mpi", uses_mpi},
                            {"ranks", static_cast<int>(ranks)},
                            {"threads", static_cast<int>(threads)}});
        }
      }
    }
  }
  return points;
}

std::string replaced(std::string text, std::string_view from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string command_for(const Json& point, const RunOptions& options) {
  const int ranks = point["ranks"];
  const int threads = point["threads"];
  std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
  std::string launcher;
  if (point["mpi"]) {
    program.replace_filename("orthant-bench-mpi");
    if (!exists(program))
      fail(ErrorCode::unsupported, "--ranks needs {}, which a build with the distributed library has",
           program.string());
    launcher =
        replaced(replaced(options.launcher, "{ranks}", std::to_string(ranks)), "{threads}", std::to_string(threads));
  }
  // With env behind the launcher, the count reaches the other nodes too.
  return fmt::format("{} env OMP_NUM_THREADS={} '{}' measure {} --size={} --repeats={} --json </dev/null", launcher,
                     threads, replaced(program.string(), "'", R"('\'')"), point["case"].get<std::string>(),
                     point["size"].get<double>() * (options.scaling == Scaling::weak ? 1.0 * ranks * threads : 1),
                     options.repeats);
}

Json result_of(const std::string& command) {
  std::string output;
  const ThreadAffinity inherited(granted_processors());
  // NOLINTNEXTLINE(bugprone-command-processor): the launcher is a shell command by design
  std::FILE* child = popen(command.c_str(), "re");
  if (child == nullptr) return {{"failure", "the process could not be started"}};
  for (int byte = std::fgetc(child); byte != EOF; byte = std::fgetc(child)) output.push_back(static_cast<char>(byte));
  pclose(child);
  const std::size_t start = std::min(output.find('{'), output.size());
  Json result = Json::parse(output.substr(start, output.rfind('}') + 1 - start), nullptr, false);
  return result.is_object() ? result : Json{{"failure", "the process ended without a result"}};
}

/// Those that succeeded.
Json earlier_results(const std::string& path) {
  Json kept = Json::array();
  if (!std::filesystem::is_regular_file(path)) return kept;
  const Json file = Json::parse(std::ifstream(path), nullptr, false);
  if (!file.is_object() || file.value("format", Json()) != file_format || !file.value("results", Json()).is_array())
    fail(ErrorCode::file_format, "{}: this is no file of orthant-bench, so it is neither resumed nor replaced", path);
  if (file.value("commit", Json()) != commit)
    fail(ErrorCode::invalid_argument, "{}: it is a run of another commit than {}; name a new file", path, commit);
  std::copy_if(file["results"].begin(), file["results"].end(), std::back_inserter(kept),
               [](const Json& result) { return result.contains("seconds"); });
  return kept;
}

cli::ExitCode run(const cli::Invocation& invocation) {
  const RunOptions options = run_table().make(invocation.settings);
  const std::vector<Json> points = points_of(options);
  Json file{{"format", file_format}, {"commit", commit}, {"results", earlier_results(invocation.output)}};
  bool has_failed = false;
  int skipped = 0;
  std::FILE* progress = invocation.json ? stderr : stdout;
  for (Json point : points) {
    const auto is_this_point = [&](const Json& result) {
      Json moved_here = result;
      moved_here.update(point);
      return moved_here == result;
    };
    Json& results = file["results"];
    const auto earlier = std::find_if(results.begin(), results.end(), is_this_point);
    if (earlier != results.end() && std::ssize(earlier->value("times", Json())) >= options.repeats) {
      ++skipped;
      continue;
    }
    if (earlier != results.end()) results.erase(earlier);
    const std::string title =
        fmt::format("{:14} size {:<6} {:>4} x {:<3}", point["case"].get<std::string>(), point["size"].get<double>(),
                    point["ranks"].get<int>(), point["threads"].get<int>());
    point.update(result_of(command_for(point, options)));
    has_failed = has_failed || !point.contains("seconds");
    file["results"].push_back(point);
    if (!invocation.output.empty()) {
      OutputFile output(invocation.output);
      output.print("{}\n", file.dump(1));
      output.commit();
    }
    fmt::print(progress, "{} {}\n", title,
               point.contains("seconds") ? fmt::format("{:.4g} s", point["seconds"].get<double>())
                                         : point.value("failure", ""));
    std::fflush(progress);
  }
  if (skipped > 0) fmt::print(progress, "{} points were already in {}\n", skipped, invocation.output);
  if (invocation.json) fmt::print("{}\n", file.dump(1));
  return has_failed ? cli::ExitCode::not_converged : cli::ExitCode::converged;
}

}  // namespace

cli::Command run_command() {
  return {.name = "run",
          .summary = "Time cases at sizes, thread counts and rank counts, each given as a list with commas",
          .operands = {},
          .options = {&run_table()},
          .output_help = "keep the results in this JSON file, and skip those that it already has",
          .plot_help = nullptr,
          .run = run};
}

}  // namespace orthant::bench
