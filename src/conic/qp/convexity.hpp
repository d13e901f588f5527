// Whether the objective is convex, and what follows if it misses by a little.
#pragma once

#include "conic/qp/program.hpp"

namespace orthant::qp {

/// Throws if Q is clearly not positive semidefinite. Returns false if it misses by a little.
[[nodiscard]] bool check_convexity(const SparseMatrix& Q, bool was_negated);

/// Whether Q curves down along a direction that keeps the active constraints of this stationary point.
[[nodiscard]] bool is_saddle(const Program& program, const Point& point);

}  // namespace orthant::qp
