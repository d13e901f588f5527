// The handles of functions to minimise, and calling back into C.
#pragma once

#include "boundary.hpp"
#include "orthant/smooth/objective.hpp"
#include "orthant/smooth/residuals.hpp"

struct orthant_objective {
  orthant::Objective functions;
  void* user = nullptr;
};

struct orthant_residuals {
  orthant::Residuals functions;
  void* user = nullptr;
};

namespace orthant::capi {

/// Throws `callback` unless it returns 0.
template <class Callback, class... Arguments>
void call_back(Callback callback, Arguments... arguments) {
  if (const std::int32_t code = callback(arguments...); code != 0)
    fail(ErrorCode::callback, "a callback returned {}", code);
}

/// Takes over the matrix that a callback creates.
[[nodiscard]] SparseMatrix created_by(FunctionRef<std::int32_t(orthant_matrix**)> callback);

inline const Objective& objective_of(const orthant_objective* handle) {
  return required(handle, "objective").functions;
}

}  // namespace orthant::capi
