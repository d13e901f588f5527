// A program that runs on all ranks of a job.
#pragma once

#include "cli/command.hpp"
#include "distributed/ranks.hpp"

namespace orthant::cli::mpi {

/// Every rank runs the command, inside Ranks::together, and rank 0 alone prints. Returns the exit status.
[[nodiscard]] int run_on_ranks(const char* program_name, const std::vector<Command>& commands, int argc, char** argv);

[[nodiscard]] distributed::Ranks& world();

/// Cuts an array setting, whose columns have an entry for each row of the file, down to this rank's rows.
void keep_own_rows(Record& settings, std::string_view name, Index own_rows);

}  // namespace orthant::cli::mpi
