// How far to follow a Newton step of the logistic loss.
#pragma once

#include "models/penalized/state.hpp"

namespace orthant::models {

struct SearchOutcome {
  double length = 1;          ///< The share of the step that was taken.
  bool is_separable = false;  ///< There is no penalty, and the loss falls for ever.
};

/// Moves the state towards `goal`, which differs from its coefficients only in these columns.
[[nodiscard]] SearchOutcome search_towards(State& state, ConstIndexView columns, Vector goal, double intercept_change);

}  // namespace orthant::models
