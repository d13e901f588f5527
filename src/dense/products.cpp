#include "orthant/dense/products.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "dense/cblas.hpp"
#include "dense/entries.hpp"

namespace orthant {

template <Scalar T>
BasicVector<T> product(MatrixIn<T> A, VectorIn<T> x, Transpose transpose) {
  BasicVector<T> y(blas::Shape(A, transpose).rows);
  blas::gemv<T>(T{1}, A, x, T{}, y, transpose);
  return y;
}

template <Scalar T>
BasicMatrix<T> product(MatrixIn<T> A, MatrixIn<T> B, Transpose transpose_a, Transpose transpose_b) {
  auto C = BasicMatrix<T>::uninitialized(blas::Shape(A, transpose_a).rows, blas::Shape(B, transpose_b).cols);
  blas::gemm<T>(T{1}, A, B, T{}, C, transpose_a, transpose_b);
  return C;
}

template <Scalar T>
BasicMatrix<T> transpose(MatrixIn<T> A) {
  constexpr Index tile = 32;
  auto result = BasicMatrix<T>::uninitialized(A.cols(), A.rows());
  parallel_for(A.rows(), A.cols(), [&](Index begin, Index end) {
    for (Index left = 0; left < A.cols(); left += tile) {
      for (Index i = begin; i < end; ++i) {
        for (Index j = left; j < std::min(left + tile, A.cols()); ++j) result(j, i) = A(i, j);
      }
    }
  });
  return result;
}

template <Scalar T>
BasicMatrix<T> adjoint(MatrixIn<T> A) {
  BasicMatrix<T> result = transpose<T>(A);
  conjugate_entries<T>(result);
  return result;
}

#define ORTHANT_INSTANTIATE(T)                                                        \
  template BasicVector<T> product<T>(MatrixIn<T>, VectorIn<T>, Transpose);            \
  template BasicMatrix<T> product<T>(MatrixIn<T>, MatrixIn<T>, Transpose, Transpose); \
  template BasicMatrix<T> transpose<T>(MatrixIn<T>);                                  \
  template BasicMatrix<T> adjoint<T>(MatrixIn<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)

LinearOperator as_operator(ConstMatrixView A) {
  const auto multiplier = [A](Transpose transpose) {
    return [A, transpose](ConstVectorView x, VectorView y) { blas::gemv(1.0, A, x, 0.0, y, transpose); };
  };
  return {A.rows(), A.cols(), multiplier(Transpose::no), multiplier(Transpose::yes)};
}

}  // namespace orthant
