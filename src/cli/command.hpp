// A command of the orthant program: what it takes, and what it does.
#pragma once

#include <string>
#include <vector>

#include "core/field_table.hpp"

namespace orthant::cli {

enum class ExitCode { converged = 0, not_converged = 1, bad_input = 2 };

/// What the user typed.
struct Invocation {
  std::vector<std::string> operands;  ///< Empty where an optional one is missing.
  Record settings;                    ///< Flags under the library's names; an array has been read from its file.
  std::string output;
  std::string plot;
  bool json = false;
};

struct Operand {
  const char* name;
  const char* help;
  bool required = true;
};

struct Command {
  const char* name;
  const char* summary;
  std::vector<Operand> operands;
  std::vector<const FieldTable*> options;  ///< Each field becomes a flag.
  const char* output_help;                 ///< Null if there is no --output.
  const char* plot_help;                   ///< Null if there is no --plot.
  ExitCode (*run)(const Invocation&);
};

[[nodiscard]] Command solve_command();
[[nodiscard]] Command eigs_command();
[[nodiscard]] Command svd_command();
[[nodiscard]] Command generate_command();
[[nodiscard]] Command info_command();

/// Parses the arguments and runs the command that they name.
[[nodiscard]] ExitCode dispatch(const std::vector<Command>& commands, int argc, char** argv);

}  // namespace orthant::cli
