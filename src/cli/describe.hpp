// The commands, described for man and for bash. Both come from the tables that the flags do.
#pragma once

#include "cli/command.hpp"

namespace orthant::cli {

[[nodiscard]] std::string flag_of(std::string_view name);
/// What a flag takes, in words.
[[nodiscard]] std::string values_of(const Field& row);
/// Lists of indices have none.
[[nodiscard]] inline bool has_flag(const Field& row) { return row.kind != FieldKind::index_list; }

inline constexpr const char* program_summary = "Numerical linear algebra, optimisation and model fitting.";
inline constexpr const char* json_help = "print the report as one JSON object";
inline constexpr const char* exit_status_help = "0 converged, 1 ended otherwise, 2 bad usage or input.";

[[nodiscard]] std::string manual_page(const std::vector<Command>& commands);
[[nodiscard]] std::string bash_completion(const std::vector<Command>& commands);

}  // namespace orthant::cli
