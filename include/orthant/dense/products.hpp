// Products and transposes that return a new object. blas.hpp has the forms that write into an existing one.
#pragma once

#include "orthant/core/linear_operator.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// op(A) x
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicVector<T> product(MatrixIn<T> A, VectorIn<T> x, Transpose transpose = Transpose::no);

/// op(A) op(B)
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> product(MatrixIn<T> A, MatrixIn<T> B, Transpose transpose_a = Transpose::no,
                                                 Transpose transpose_b = Transpose::no);

/// A^T
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> transpose(MatrixIn<T> A);

/// A^H
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> adjoint(MatrixIn<T> A);

template <Scalar T>
[[nodiscard]] BasicVector<T> operator*(const BasicMatrix<T>& A, VectorIn<T> x) {
  return product<T>(A, x);
}

template <Scalar T>
[[nodiscard]] BasicMatrix<T> operator*(const BasicMatrix<T>& A, MatrixIn<T> B) {
  return product<T>(A, B);
}

/// A dense matrix as an operator. It borrows the matrix.
[[nodiscard]] ORTHANT_API LinearOperator as_operator(ConstMatrixView A);

}  // namespace orthant
