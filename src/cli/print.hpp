// Reports on standard output, for people or for scripts.
#pragma once

#include "cli/command.hpp"
#include "orthant/core/report.hpp"

namespace orthant::cli {

/// With --json one object, in which a number that is not finite is null; otherwise an aligned list.
void print(const Record& record, const Invocation& invocation);

[[nodiscard]] inline ExitCode exit_code(const Report& report) {
  return report.converged() ? ExitCode::converged : ExitCode::not_converged;
}

}  // namespace orthant::cli
