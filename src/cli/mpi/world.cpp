#include "cli/mpi/world.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "cli/start.hpp"
#include "core/checks.hpp"
#include "core/parallel.hpp"
#include "core/processors.hpp"
#include "distributed/agreement.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::cli::mpi {
namespace {

/// This rank's number among those on its node, and their count. MPI has not started, so the launcher has to tell.
std::optional<std::pair<int, int>> place_on_node() {
  for (const auto& [rank, size] : {std::pair("OMPI_COMM_WORLD_LOCAL_RANK", "OMPI_COMM_WORLD_LOCAL_SIZE"),
                                   std::pair("MPI_LOCALRANKID", "MPI_LOCALNRANKS")}) {
    const auto number = [](const char* name) { return static_cast<int>(std::strtol(std::getenv(name), nullptr, 10)); };
    if (std::getenv(rank) != nullptr && std::getenv(size) != nullptr) return std::pair(number(rank), number(size));
  }
  return std::nullopt;
}

/// A launcher gives each rank a process group, whose leader may be a script that has started this program.
pid_t launcher_process() {
  std::ifstream status(fmt::format("/proc/{}/status", getpgrp()));
  pid_t parent = 0;
  for (std::string word; status >> word;) {
    if (word == "PPid:" && status >> parent) return parent;
  }
  return getppid();
}

/// Where the launcher has left the ranks of a node on all its own processors, a pinning OpenMP puts every rank on the
/// first of them. This is then the rank's equal share.
std::optional<cpu_set_t> share_of_node() {
  const auto [rank, ranks] = place_on_node().value_or(std::pair(0, 1));
  const cpu_set_t granted = granted_processors();
  const int count = CPU_COUNT(&granted);
  cpu_set_t launchers{};
  sched_getaffinity(launcher_process(), sizeof launchers, &launchers);
  if (!are_threads_pinned() || ranks < 2 || count < 2 || !CPU_EQUAL(&granted, &launchers)) return std::nullopt;
  const Index first = part_begin(count, rank, ranks);
  const Index end = std::max(part_begin(count, rank + 1, ranks), first + 1);
  cpu_set_t share{};
  Index position = 0;
  for (std::size_t processor = 0; processor < CPU_SETSIZE; ++processor) {
    if (!CPU_ISSET(processor, &granted)) continue;
    if (position >= first && position < end) CPU_SET(processor, &share);
    ++position;
  }
  return share;
}

}  // namespace

// It is made after MPI has started, so it is destroyed before MPI ends.
distributed::Ranks& world() {
  static distributed::Ranks ranks(MPI_COMM_WORLD);
  return ranks;
}

void finish_on_all_ranks(Watch& watch) {
  std::signal(SIGTERM, SIG_IGN);
  watch.finish();
}

void keep_own_rows(Record& settings, std::string_view name, Index own_rows) {
  for (auto& [key, value] : settings) {
    if (key != name) continue;
    const Vector& whole = std::get<Vector>(value);
    const Index rows = std::max<Index>(world().team().count(own_rows), 1);
    if (whole.size() % rows != 0) require_match(name, whole.size(), "entries", "the data", rows, "rows");
    const ConstMatrixView columns(whole.data(), rows, whole.size() / rows);
    value =
        Vector(Matrix(columns.block(world().team().place_of(own_rows).first, 0, own_rows, columns.cols())).values());
  }
}

int run_on_ranks(const char* program_name, std::vector<Command> commands, int argc, char** argv) {
  return exit_status_of(program_name, [&] {
    restart_if_needed(argv, share_of_node());
    distributed::Ranks& ranks = world();
    const bool is_first = ranks.team().rank() == 0;
    for (Command& command : commands) command.writes_files = is_first;
    ExitCode code = ExitCode::bad_input;
    try {
      ranks.together([&] {
        if (!is_first && std::freopen("/dev/null", "w", stdout) == nullptr) std::fclose(stdout);
        set_thread_count(distributed::agreed_threads(ranks, 0));
        code = dispatch(program_name, commands, argc, argv);
      });
    } catch (const std::exception&) {
      if (is_first) throw;
      code = ExitCode::bad_input;
    }
    return code;
  });
}

}  // namespace orthant::cli::mpi
