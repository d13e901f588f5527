// Huge numbers that stand for infinity: bounds that are never reached, and penalties that are never paid. They spoil
// the scaling and the rounding errors of all else, and a program without them usually has the same solution.
#pragma once

#include "conic/qp/program.hpp"

namespace orthant::qp {

/// Outliers are the magnitudes above the first gap of this ratio that ends beyond `least`.
struct OutlierRule {
  double least;
  double gap;
  double base = 0;  ///< If positive, it counts as one of the magnitudes.
};

/// Without the outliers among the bounds that allow 0, if there are any.
[[nodiscard]] std::optional<Program> without_far_bounds(const Program& program, OutlierRule rule);

/// With each variable whose cost is an outlier fixed at the bound to which that pushes it, if there are any.
[[nodiscard]] std::optional<Program> without_penalties(const Program& program, OutlierRule rule);

}  // namespace orthant::qp
