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
  const orthant_matrix* preconditioner = nullptr;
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
  if (handle->preconditioner == nullptr) return options;
  if constexpr (requires { options.custom_preconditioner; }) {
    options.custom_preconditioner = operator_of(handle->preconditioner);
    return options;
  } else {
    fail(ErrorCode::invalid_argument, "a preconditioner is not among the {}", table_of<Options>().title());
  }
}

}  // namespace orthant::capi
