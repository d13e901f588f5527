// The options handle, and how it becomes a C++ options struct.
#pragma once

#include "core/field_table.hpp"
#include "matrix.hpp"
#include "orthant/core/monitor.hpp"
#include "orthant/core/workspace.hpp"

struct orthant_workspace {
  orthant::Workspace memory;
};

struct orthant_options {
  orthant::Record settings;
  orthant::Monitor monitor;
  const orthant_matrix* custom_preconditioner = nullptr;
  const orthant_matrix* shifted_inverse = nullptr;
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
  const auto take = [](const orthant_matrix* given, const char* name, std::optional<LinearOperator>* place) {
    if (given == nullptr) return;
    if (place == nullptr)
      fail(ErrorCode::invalid_argument, "'{}' is not among the {}", name, table_of<Options>().title());
    *place = operator_of(given);
  };
  std::optional<LinearOperator>* preconditioner = nullptr;
  std::optional<LinearOperator>* inverse = nullptr;
  if constexpr (requires { options.custom_preconditioner; }) preconditioner = &options.custom_preconditioner;
  if constexpr (requires { options.shifted_inverse; }) inverse = &options.shifted_inverse;
  take(handle->custom_preconditioner, "custom_preconditioner", preconditioner);
  take(handle->shifted_inverse, "shifted_inverse", inverse);
  return options;
}

}  // namespace orthant::capi
