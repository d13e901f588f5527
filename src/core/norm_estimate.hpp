// The 1-norm of a matrix that is known only by its products, such as an inverse.
#pragma once

#include "core/function_ref.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// Overwrites each column x of X with M x, or with M^H x for Transpose::conjugate.
template <Scalar T>
using InPlaceProduct = FunctionRef<void(BasicMatrixView<T> X, Transpose transpose)>;

/// A lower bound on |M|_1 for square M, usually exact; infinity if a product overflows.
/// Hager's ascent over the unit ball's vertices, with Higham's alternating vector as a safeguard.
template <Scalar T>
[[nodiscard]] Real<T> estimate_one_norm(Index size, InPlaceProduct<T> multiply);

/// norm * |A^-1|_1, given the solves with A. Infinity if they throw `singular`.
template <Scalar T>
[[nodiscard]] Real<T> estimate_condition(Index size, Real<T> norm, InPlaceProduct<T> solve);

}  // namespace orthant
