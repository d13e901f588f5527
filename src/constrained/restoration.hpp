// Seeking a feasible point, for a method that has failed while it was infeasible.
#pragma once

#include "constrained/run.hpp"

namespace orthant::constrained {

/// Minimises the sum of the rows' squared violations from x, which it overwrites. Returns an ending if a limit stops
/// it or it gets stuck, or if it finds a minimum that is not zero; that point is then the run's answer.
[[nodiscard]] std::optional<Ending> restore_feasibility(Run& run, Vector& x);

}  // namespace orthant::constrained
