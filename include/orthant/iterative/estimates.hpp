// The 2-norm and condition number of an operator, from a few products.
#pragma once

#include "orthant/core/linear_operator.hpp"

namespace orthant {

/// The largest singular value, by Lanczos steps until it grows by less than `tolerance` of itself in one.
/// A lower bound. A needs its transpose.
[[nodiscard]] ORTHANT_API double estimate_norm(const LinearOperator& A, double tolerance = 1e-5);

/// |A|_2 |A^-1|_2, where `inverse` applies the inverse or pseudoinverse: see inverse_operator().
[[nodiscard]] ORTHANT_API double estimate_condition(const LinearOperator& A, const LinearOperator& inverse,
                                                    double tolerance = 1e-5);

}  // namespace orthant
