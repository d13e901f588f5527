// Reports on standard output, for people or for scripts.
#pragma once

#include "cli/command.hpp"
#include "orthant/core/matrix.hpp"
#include "orthant/core/report.hpp"

namespace orthant::cli {

using NamedMatrices = std::vector<std::pair<const char*, ConstMatrixView>>;

/// With --json one object, in which a number that is not finite is null; otherwise an aligned list.
/// The matrices are left to JSON, where each is a list of its columns.
void print(const Record& record, const Invocation& invocation, const NamedMatrices& matrices = {});

/// With nothing that a terminal would obey.
[[nodiscard]] std::string printable(std::string text);

/// For people: a list of names, and lists of numbers beside it.
void print_table(const Record& columns);

/// To the file of --output, if there is one. An x that is not finite gets a warning instead.
void write_solution(const Invocation& invocation, ConstMatrixView x, Report& report);

[[nodiscard]] inline ExitCode exit_code(const Report& report) {
  return report.converged() ? ExitCode::converged : ExitCode::not_converged;
}

}  // namespace orthant::cli
