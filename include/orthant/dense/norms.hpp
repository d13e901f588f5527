// Norms of vectors and matrices. None overflows or underflows unless its value does. NaN and Inf are errors.
#pragma once

#include "orthant/core/matrix.hpp"

namespace orthant {

enum class MatrixNorm {
  one,       ///< The largest sum of magnitudes in a column.
  two,       ///< The largest singular value.
  infinity,  ///< The largest sum of magnitudes in a row.
  frobenius,
  nuclear,  ///< The sum of the singular values.
};

/// The p-norm for any p from 1 to infinity.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API Real<T> norm(VectorIn<T> x, double p = 2);

template <Scalar T = double>
[[nodiscard]] ORTHANT_API Real<T> norm(MatrixIn<T> A, MatrixNorm kind);

}  // namespace orthant
