// A program that runs on all ranks of a job.
#pragma once

#include "cli/command.hpp"
#include "cli/watch.hpp"
#include "distributed/ranks.hpp"

namespace orthant::cli::mpi {

/// Every rank runs the command, inside Ranks::together, and rank 0 alone prints and writes. Returns the exit status.
[[nodiscard]] int run_on_ranks(const char* program_name, std::vector<Command> commands, int argc, char** argv);

[[nodiscard]] distributed::Ranks& world();

/// Call when the solve has returned. From then on SIGTERM does nothing: a rank that it ended would take rank 0 with it,
/// which is still writing.
void finish_on_all_ranks(Watch& watch);

/// Cuts an array setting, whose columns have an entry for each row of the file, down to this rank's rows.
void keep_own_rows(Record& settings, std::string_view name, Index own_rows);

}  // namespace orthant::cli::mpi
