// The two phases of the barrier method.
#pragma once

#include "constrained/run.hpp"

namespace orthant::constrained {

/// From a point that meets the inequalities strictly. `is_enough` may end it at any that meets the equalities too.
Ending follow_central_path(Run& run, Point start, FunctionRef<bool(const Point&)> is_enough);

/// Seeks such a point from one that is strictly within the variables' bounds, and whose rows are differentiated.
/// Returns where it ended, whether or not that is inside. It never evaluates the objective.
[[nodiscard]] Vector phase_one(Problem& problem, const Point& start, IterationLoop& loop);

}  // namespace orthant::constrained
