// Building a LogDeterminant from the pivots of a factorization.
#pragma once

#include "core/scalar.hpp"
#include "orthant/core/factorization.hpp"

namespace orthant {

/// Multiplies the determinant by `factor`.
template <Scalar T>
void multiply_by(LogDeterminant<T>& determinant, std::type_identity_t<T> factor) {
  determinant.log_abs += std::log(std::abs(factor));
  determinant.sign = sign_of(determinant.sign * sign_of(factor));
}

/// That of a product of two matrices.
template <Scalar T>
LogDeterminant<T> operator*(LogDeterminant<T> first, LogDeterminant<T> second) {
  return {.log_abs = first.log_abs + second.log_abs, .sign = first.sign * second.sign};
}

}  // namespace orthant
