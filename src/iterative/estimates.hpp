// The largest eigenvalue of a symmetric operator, roughly.
#pragma once

#include "core/function_ref.hpp"
#include "orthant/core/vector.hpp"

namespace orthant {

/// A lower bound, by at most `most_steps` Lanczos steps, until it grows by less than `tolerance` of itself in one.
/// Infinity if a product is not finite.
[[nodiscard]] double estimate_largest_eigenvalue(Index size, FunctionRef<void(ConstVectorView x, VectorView y)> apply,
                                                 double tolerance = 1e-4, Index most_steps = 100);

}  // namespace orthant
