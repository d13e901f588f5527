// The commands of orthant-bench. `run` starts a process, or a set of ranks, that does `measure` for each point.
#pragma once

#include "cli/command.hpp"
#include "suite/cases.hpp"

namespace orthant::bench {

/// Of the source that this program was built from.
extern const char* const commit;

[[nodiscard]] std::vector<Case> all_cases();
/// Throws if none of them has that name.
[[nodiscard]] Case case_named(const std::vector<Case>& cases, std::string_view name);

[[nodiscard]] cli::Command run_command();
/// `run` must call measure() with its invocation.
[[nodiscard]] cli::Command measure_command(cli::ExitCode (*run)(const cli::Invocation&));
/// Rank 0 prints the result.
[[nodiscard]] cli::ExitCode measure(const std::vector<Case>& cases, const Solvers& solvers, Team team,
                                    const cli::Invocation& invocation);

}  // namespace orthant::bench
