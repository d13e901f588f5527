#include "cli/mpi/world.hpp"

#include <cstdio>

#include "cli/start.hpp"
#include "core/checks.hpp"
#include "distributed/agreement.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::cli::mpi {

// It is made after MPI has started, so it is destroyed before MPI ends.
distributed::Ranks& world() {
  static distributed::Ranks ranks(MPI_COMM_WORLD);
  return ranks;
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

int run_on_ranks(const char* program_name, const std::vector<Command>& commands, int argc, char** argv) {
  return exit_status_of(program_name, [&] {
    restart_with_better_kernels(argv);
    distributed::Ranks& ranks = world();
    const bool is_first = ranks.team().rank() == 0;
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
