// The options handle, and how it becomes a C++ options struct.
#pragma once

#include "core/tables.hpp"
#include "matrix.hpp"
#include "orthant/core/monitor.hpp"
#include "orthant/core/workspace.hpp"

namespace orthant::capi {

/// The options that hold an operator, which a table cannot describe.
inline constexpr auto operator_options = choice_names("custom_preconditioner", "shifted_inverse", "inverse_metric");

}  // namespace orthant::capi

struct orthant_workspace {
  orthant::Workspace memory;
};

struct orthant_options {
  orthant::Record settings;
  orthant::Monitor monitor;
  std::array<const orthant_matrix*, orthant::capi::operator_options.size()> operators{};
  orthant_workspace* workspace = nullptr;
};

namespace orthant::capi {

/// The struct borrows from the handle. A monitor or workspace is ignored by a function that has no use for one.
template <class Options>
Options options_from(const orthant_options* handle) {
  if (handle == nullptr) return {};
  Options options = table_of<Options>().make(handle->settings);
  if constexpr (requires { options.monitor; }) options.monitor = handle->monitor;
  if constexpr (requires { options.workspace; }) {
    if (handle->workspace != nullptr) options.workspace = &handle->workspace->memory;
  }
  std::array<std::optional<LinearOperator>*, operator_options.size()> places{};
  if constexpr (requires { options.custom_preconditioner; }) places[0] = &options.custom_preconditioner;
  if constexpr (requires { options.shifted_inverse; }) places[1] = &options.shifted_inverse;
  if constexpr (requires { options.inverse_metric; }) places[2] = &options.inverse_metric;
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (handle->operators[k] == nullptr) continue;
    if (places[k] == nullptr)
      fail(ErrorCode::invalid_argument, "'{}' is not among the {}", operator_options[k], table_of<Options>().title());
    *places[k] = operator_of(handle->operators[k]);
  }
  return options;
}

}  // namespace orthant::capi
