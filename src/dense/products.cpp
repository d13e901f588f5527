#include "orthant/dense/products.hpp"

#include "core/operator_model.hpp"
#include "dense/cblas.hpp"
#include "dense/entries.hpp"

namespace orthant {
namespace {

class DenseModel final : public detail::OperatorModel {
 public:
  explicit DenseModel(ConstMatrixView A) : OperatorModel(A.rows(), A.cols()), A_(A) {}

  void apply(ConstVectorView x, VectorView y) const override { blas::gemv(1.0, A_, x, 0.0, y); }
  void apply_transposed(ConstVectorView x, VectorView y) const override {
    blas::gemv(1.0, A_, x, 0.0, y, Transpose::yes);
  }
  void apply_to_block(ConstMatrixView X, MatrixView Y, Transpose transpose) const override {
    blas::gemm(1.0, A_, X, 0.0, Y, transpose);
  }

 private:
  ConstMatrixView A_;
};

}  // namespace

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
  auto result = BasicMatrix<T>::uninitialized(A.cols(), A.rows());
  transpose_entries<T>(A, result);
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
#undef ORTHANT_INSTANTIATE

LinearOperator as_operator(ConstMatrixView A) { return LinearOperator(std::make_shared<DenseModel>(A)); }

}  // namespace orthant
