// The second-order test of a point that meets the KKT conditions.
#pragma once

#include <optional>

#include "constrained/problem.hpp"

namespace orthant::constrained {

/// If the Lagrangian curves down along the constraints that have multipliers, a nearby point where it is lower. The
/// point may have left curved constraints a little.
[[nodiscard]] std::optional<Vector> leave_saddle(Problem& problem, const Point& at, ConstVectorView multipliers,
                                                 bool stays_feasible);

}  // namespace orthant::constrained
