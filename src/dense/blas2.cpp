// Level 2: matrix with vector.
#include "dense/cblas.hpp"

namespace orthant::blas {
namespace {

template <Scalar T>
void check_product(MatrixIn<T> A, VectorIn<T> x, VectorIn<T> y, Transpose transpose) {
  const Shape shape(A, transpose);
  require_match("x", x.size(), "entries", "op(A)", shape.cols, "columns");
  require_match("y", y.size(), "entries", "op(A)", shape.rows, "rows");
  require_disjoint<T>("y", as_column(y), "x", as_column(x));
  require_disjoint<T>("y", as_column(y), "A", A);
}

template <Scalar T>
void check_update(VectorIn<T> x, VectorIn<T> y, MatrixIn<T> A) {
  require_match("x", x.size(), "entries", "A", A.rows(), "rows");
  require_match("y", y.size(), "entries", "A", A.cols(), "columns");
  require_disjoint<T>("A", A, "x", as_column(x));
  require_disjoint<T>("A", A, "y", as_column(y));
}

template <Scalar T>
void rank_one_update(auto routine, T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A) {
  check_update<T>(x, y, A);
  if (A.empty()) return;
  const BlasScope scope(flops(A.rows(), A.cols()));
  routine(CblasColMajor, blas_int(A.rows()), blas_int(A.cols()), native(alpha), x.data(), 1, y.data(), 1, A.data(),
          stride(A));
}

template <Scalar T>
void triangular_operation(auto routine, MatrixIn<T> A, VectorOut<T> x, Triangle triangle, Transpose transpose,
                          Diagonal diagonal) {
  require_match("x", x.size(), "entries", "A", A.rows(), "rows");
  require_disjoint<T>("x", as_column(x), "A", A);
  const BlasScope scope(flops(A.rows(), A.rows()));
  routine(CblasColMajor, native(triangle), native(transpose), native(diagonal), blas_int(A.rows()), A.data(), stride(A),
          x.data(), 1);
}

}  // namespace

template <Scalar T>
void gemv(T alpha, MatrixIn<T> A, VectorIn<T> x, Same<T> beta, VectorOut<T> y, Transpose transpose) {
  check_product<T>(A, x, y, transpose);
  if (A.empty()) {
    for (T& entry : y) entry = beta == T{} ? T{} : beta * entry;  // BLAS would leave y as it is
    return;
  }
  const BlasScope scope(flops(A.rows(), A.cols()));
  ORTHANT_CBLAS(gemv)(CblasColMajor, native(transpose), blas_int(A.rows()), blas_int(A.cols()), native(alpha), A.data(),
                      stride(A), x.data(), 1, native(beta), y.data(), 1);
}

template <Scalar T>
void hemv(T alpha, MatrixIn<T> A, VectorIn<T> x, Same<T> beta, VectorOut<T> y, Triangle triangle) {
  require_square("A", A.rows(), A.cols());
  check_product<T>(A, x, y, Transpose::no);
  const BlasScope scope(flops(A.rows(), A.rows()));
  ORTHANT_CBLAS_PAIR(symv, hemv)(CblasColMajor, native(triangle), blas_int(A.rows()), native(alpha), A.data(),
                                 stride(A), x.data(), 1, native(beta), y.data(), 1);
}

template <Scalar T>
void ger(T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A) {
  rank_one_update<T>(ORTHANT_CBLAS_PAIR(ger, gerc), alpha, x, y, A);
}

template <Scalar T>
void geru(T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A) {
  rank_one_update<T>(ORTHANT_CBLAS_PAIR(ger, geru), alpha, x, y, A);
}

template <Scalar T>
void her(T alpha, VectorIn<T> x, MatrixOut<T> A, Triangle triangle) {
  require_square("A", A.rows(), A.cols());
  check_update<T>(x, x, A);
  const BlasScope scope(flops(A.rows(), A.rows()));
  ORTHANT_CBLAS_PAIR(syr, her)(CblasColMajor, native(triangle), blas_int(A.rows()), require_real("alpha", alpha),
                               x.data(), 1, A.data(), stride(A));
}

template <Scalar T>
void her2(T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A, Triangle triangle) {
  require_square("A", A.rows(), A.cols());
  check_update<T>(x, y, A);
  const BlasScope scope(flops(A.rows(), A.rows()));
  ORTHANT_CBLAS_PAIR(syr2, her2)(CblasColMajor, native(triangle), blas_int(A.rows()), native(alpha), x.data(), 1,
                                 y.data(), 1, A.data(), stride(A));
}

template <Scalar T>
void trmv(MatrixIn<T> A, VectorOut<T> x, Triangle triangle, Transpose transpose, Diagonal diagonal) {
  require_square("A", A.rows(), A.cols());
  triangular_operation<T>(ORTHANT_CBLAS(trmv), A, x, triangle, transpose, diagonal);
}

template <Scalar T>
void trsv(MatrixIn<T> A, VectorOut<T> x, Triangle triangle, Transpose transpose, Diagonal diagonal) {
  require_square("A", A.rows(), A.cols());
  if (diagonal == Diagonal::stored) require_nonzero_diagonal<T>("A", A);
  triangular_operation<T>(ORTHANT_CBLAS(trsv), A, x, triangle, transpose, diagonal);
}

#define ORTHANT_INSTANTIATE(T)                                                     \
  template void gemv<T>(T, MatrixIn<T>, VectorIn<T>, T, VectorOut<T>, Transpose);  \
  template void hemv<T>(T, MatrixIn<T>, VectorIn<T>, T, VectorOut<T>, Triangle);   \
  template void ger<T>(T, VectorIn<T>, VectorIn<T>, MatrixOut<T>);                 \
  template void geru<T>(T, VectorIn<T>, VectorIn<T>, MatrixOut<T>);                \
  template void her<T>(T, VectorIn<T>, MatrixOut<T>, Triangle);                    \
  template void her2<T>(T, VectorIn<T>, VectorIn<T>, MatrixOut<T>, Triangle);      \
  template void trmv<T>(MatrixIn<T>, VectorOut<T>, Triangle, Transpose, Diagonal); \
  template void trsv<T>(MatrixIn<T>, VectorOut<T>, Triangle, Transpose, Diagonal);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant::blas
