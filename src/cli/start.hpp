// What every program of the project does first and last.
#pragma once

#include <sched.h>

#include <optional>

#include "cli/command.hpp"
#include "core/function_ref.hpp"

namespace orthant::cli {

/// OpenBLAS picks its kernels as it is loaded, and OpenMP its processors, so correcting either takes a restart.
/// It starts the program again if OpenBLAS has mistaken the processor, or if it is given `own_processors`.
void restart_if_needed(char** argv, std::optional<cpu_set_t> own_processors = {});

/// The exit status of `body`. An exception becomes a message on standard error.
[[nodiscard]] int exit_status_of(const char* program_name, FunctionRef<ExitCode()> body);

}  // namespace orthant::cli
