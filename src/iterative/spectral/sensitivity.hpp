// How far an eigenvalue of an unsymmetric matrix may be from a Ritz value with a small residual.
#pragma once

#include "core/random.hpp"
#include "orthant/iterative/eigs.hpp"

namespace orthant::spectral {

/// `left` holds pairs of the transpose, in any order. `norm` is that of the matrix.
[[nodiscard]] Vector error_bounds_from(const Eigenpairs& right, const Eigenpairs& left, double norm);

/// Stands in for the pairs of the transpose where there is none: those of A's projection onto the right vectors and a
/// Krylov space of `steps` more. It is exact if that is the whole space, and can otherwise understate a condition.
[[nodiscard]] Eigenpairs projected_left_pairs(const LinearOperator& A, const Eigenpairs& right, Index steps,
                                              Random& random);

/// |A v - lambda v| for pair k.
[[nodiscard]] double residual_of(const LinearOperator& A, const Eigenpairs& pairs, Index k);

/// An orthonormal basis of the real space that the vectors span.
[[nodiscard]] Matrix span_of(const Eigenpairs& pairs);

}  // namespace orthant::spectral
