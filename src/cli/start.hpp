// What every program of the project does first and last.
#pragma once

#include "cli/command.hpp"
#include "core/function_ref.hpp"

namespace orthant::cli {

/// OpenBLAS picks its kernels when it is loaded, so correcting its choice takes a restart.
void restart_with_better_kernels(char** argv);

/// The exit status of `body`. An exception becomes a message on standard error.
[[nodiscard]] int exit_status_of(const char* program_name, FunctionRef<ExitCode()> body);

}  // namespace orthant::cli
