// The rows that many tables share, and the tables of core's own structs.
#pragma once

#include <array>
#include <string_view>

#include "core/field_table.hpp"
#include "core/parallel.hpp"
#include "orthant/core/report.hpp"
#include "orthant/core/system_info.hpp"

namespace orthant {

template <class... Names>
constexpr std::array<std::string_view, sizeof...(Names)> choice_names(Names... names) {
  return {names...};
}

template <class Enumeration, std::size_t Count>
constexpr std::string_view name_of(Enumeration value, const std::array<std::string_view, Count>& names) {
  return names.at(static_cast<std::size_t>(value));
}

inline constexpr auto status_names =
    choice_names("converged", "iteration_limit", "time_limit", "stopped", "stalled", "line_search_failed", "non_finite",
                 "inaccurate", "primal_infeasible", "dual_infeasible", "callback_failed");

/// The rows of Report, for the table of a struct derived from it.
template <class Derived>
typename Table<Derived>::Rows report_fields() {
  return {
      field<&Report::status>("status", "how the solve ended", status_names),
      field<&Report::method>("method", "the method that produced the answer"),
      field<&Report::iterations>("iterations", "iterations, or steps of refinement after a factorization"),
      field<&Report::seconds>("seconds", "wall-clock time of the call"),
      field<&Report::warnings>("warnings", "what to know before trusting the answer"),
  };
}

template <class Options>
FieldOf<Options> threads_field() {
  return field<&Options::threads>("threads", "threads to use; 0 keeps the library's setting", from_to(0, max_threads));
}

/// The rows of the iteration controls. Each method words its own tolerance.
template <class Options>
typename Table<Options>::Rows control_fields(std::string_view tolerance_help) {
  typename Table<Options>::Rows rows{
      field<&Options::tolerance>("tolerance", tolerance_help, from_to(0, 1)),
      field<&Options::max_iterations>("max_iterations", "the most iterations; unset, the method chooses", at_least(0)),
      field<&Options::time_limit>("time_limit", "seconds after which the solve ends, set-up included", at_least(0)),
  };
  if constexpr (requires { &Options::threads; }) rows.push_back(threads_field<Options>());
  return rows;
}

template <>
const Table<SystemInfo>& table_of();

}  // namespace orthant
