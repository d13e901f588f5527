// Smooth functions of A x - b, ready for any method that takes an Objective. Each keeps its A and b.
#pragma once

#include "orthant/nonsmooth/proximal.hpp"

namespace orthant {

/// |A x - b|^2 / 2, with its Hessian and its partial derivatives.
[[nodiscard]] ORTHANT_API Objective least_squares_objective(DenseOrSparse A, Vector b);

// Nesterov's smoothing. The gradient of each has the Lipschitz constant |A|^2 / width.

/// The largest entry of A x - b, smoothed by entropy. It lies below that by at most width log(rows).
[[nodiscard]] ORTHANT_API Objective smoothed_maximum(DenseOrSparse A, Vector b, double width);

/// The largest u^T (A x - b) - width |u|^2 / 2 over the u in a set. For a bounded set it lies below the plain maximum
/// by at most width |u|^2 / 2. The l-infinity ball gives a smoothed |A x - b|_1, and the l1 ball |A x - b|_inf.
[[nodiscard]] ORTHANT_API Objective smoothed_support(DenseOrSparse A, Vector b, const ProximalOperator& set,
                                                     double width);

}  // namespace orthant
