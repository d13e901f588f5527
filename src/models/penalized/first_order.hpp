// The lasso and the elastic net by the general methods of the nonsmooth module, stopped by the duality gap.
#pragma once

#include "models/penalized/state.hpp"

namespace orthant::models {

/// From the state's w.
[[nodiscard]] FitReport solve_by_first_order(State& state, double lambda, LassoMethod method, IterationLoop& loop);

}  // namespace orthant::models
