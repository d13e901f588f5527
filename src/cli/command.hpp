// A command of the orthant program: what it takes, and what it does.
#pragma once

#include <string>
#include <vector>

#include "core/field_table.hpp"
#include "orthant/core/report.hpp"
#include "orthant/io/matrix_market.hpp"

namespace orthant::cli {

enum class ExitCode { converged = 0, not_converged = 1, bad_input = 2 };

/// What the user typed.
struct Invocation {
  std::vector<std::string> operands;  ///< Empty where an optional one is missing.
  Record settings;                    ///< Flags under the library's names; an array has been read from its file.
  std::string output;
  std::string plot;
  bool json = false;
  std::vector<std::string> input_warnings;  ///< From the matrices that have been read for it.
};

/// Takes the settings of this table out of the invocation.
[[nodiscard]] inline Record take_settings(const FieldTable& table, Invocation& invocation) {
  const auto is_own = [&](const auto& setting) { return table.find(setting.first) != nullptr; };
  Record own;
  std::copy_if(invocation.settings.begin(), invocation.settings.end(), std::back_inserter(own), is_own);
  std::erase_if(invocation.settings, is_own);
  return own;
}

/// The same as options, which may hold no array.
template <class Options>
[[nodiscard]] Options take_options(const Table<Options>& table, Invocation& invocation) {
  return table.make(take_settings(table, invocation));
}

/// Puts those of the input before the report's own.
inline void add_warnings(const std::vector<std::string>& warnings, Report& report) {
  report.warnings.insert(report.warnings.begin(), warnings.begin(), warnings.end());
}

/// The matrix of a file, whose warnings are added to the invocation's.
[[nodiscard]] inline DenseOrSparse keep_warnings(MatrixFile file, Invocation& invocation) {
  invocation.input_warnings.insert(invocation.input_warnings.end(), file.warnings.begin(), file.warnings.end());
  return std::move(file.matrix);
}

struct Operand {
  const char* name;
  const char* help;
  bool required = true;
  std::vector<std::string_view> choices{};  ///< For completion.
  bool is_file = choices.empty();
};

struct Command {
  const char* name;
  const char* summary;
  std::vector<Operand> operands;
  std::vector<const FieldTable*> options;  ///< Each field becomes a flag.
  const char* output_help;                 ///< Null if there is no --output.
  const char* plot_help;                   ///< Null if there is no --plot.
  ExitCode (*run)(const Invocation&);
  std::vector<std::string_view> further_outputs{};  ///< The options that name a file to write.
  bool writes_files = true;                         ///< False on a rank that leaves them to another.
};

/// Whether a flag or method is one that only least squares has, which is how to solve a singular square system.
[[nodiscard]] bool asks_for_least_squares(const Record& settings);

[[nodiscard]] Command solve_command();
[[nodiscard]] Command eigs_command();
[[nodiscard]] Command svd_command();
[[nodiscard]] Command optimize_command();
[[nodiscard]] Command fit_command();
[[nodiscard]] Command predict_command();
[[nodiscard]] Command generate_command();
[[nodiscard]] Command info_command();

/// Parses the arguments and runs the command that they name.
[[nodiscard]] ExitCode dispatch(const char* program_name, const std::vector<Command>& commands, int argc, char** argv);

}  // namespace orthant::cli
