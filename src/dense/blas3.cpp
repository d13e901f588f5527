// Level 3: matrix with matrix.
#include "dense/cblas.hpp"

namespace orthant::blas {
namespace {

/// A is square and fits on that side of B.
template <Scalar T>
void check_side(MatrixIn<T> A, MatrixIn<T> B, Side side) {
  require_square("A", A.rows(), A.cols());
  const bool left = side == Side::left;
  require_match("B", left ? B.rows() : B.cols(), left ? "rows" : "columns", "A", A.rows(), "rows");
}

template <Scalar T>
void symmetric_product(auto routine, T alpha, MatrixIn<T> A, MatrixIn<T> B, T beta, MatrixOut<T> C, Triangle triangle,
                       Side side) {
  check_side<T>(A, B, side);
  require_match("C", C.rows(), "rows", "B", B.rows(), "rows");
  require_match("C", C.cols(), "columns", "B", B.cols(), "columns");
  require_disjoint<T>("C", C, "A", A);
  require_disjoint<T>("C", C, "B", B);
  if (C.empty()) return;
  const BlasScope scope(flops(C.rows(), C.cols(), A.rows()));
  routine(CblasColMajor, native(side), native(triangle), blas_int(C.rows()), blas_int(C.cols()), native(alpha),
          A.data(), stride(A), B.data(), stride(B), native(beta), C.data(), stride(C));
}

/// Checks the operands of a rank-k update, and returns k.
template <Scalar T>
int update_rank(MatrixIn<T> A, MatrixIn<T> B, MatrixIn<T> C, Transpose transpose) {
  const Shape shape(A, transpose);
  require_square("C", C.rows(), C.cols());
  require_match("C", C.rows(), "rows", "op(A)", shape.rows, "rows");
  require_match("B", B.rows(), "rows", "A", A.rows(), "rows");
  require_match("B", B.cols(), "columns", "A", A.cols(), "columns");
  require_disjoint<T>("C", C, "A", A);
  require_disjoint<T>("C", C, "B", B);
  return blas_int(shape.cols);
}

/// The symmetric updates know only the plain transpose, and the Hermitian ones only the conjugate.
CBLAS_TRANSPOSE native_as(Transpose transpose, Transpose kind) {
  return native(transpose == Transpose::no ? transpose : kind);
}

template <Scalar T>
void triangular_operation(auto routine, T alpha, MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose,
                          Diagonal diagonal, Side side) {
  require_disjoint<T>("B", B, "A", A);
  if (B.empty()) return;
  require_dense_time<T>("a dense triangular solve or product", flops(B.rows(), B.cols(), A.rows()), product_speed);
  const BlasScope scope(flops(B.rows(), B.cols(), A.rows()));
  routine(CblasColMajor, native(side), native(triangle), native(transpose), native(diagonal), blas_int(B.rows()),
          blas_int(B.cols()), native(alpha), A.data(), stride(A), B.data(), stride(B));
}

}  // namespace

template <Scalar T>
void gemm(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Transpose transpose_a,
          Transpose transpose_b) {
  const Shape left(A, transpose_a);
  const Shape right(B, transpose_b);
  require_match("op(A)", left.cols, "columns", "op(B)", right.rows, "rows");
  require_match("C", C.rows(), "rows", "op(A)", left.rows, "rows");
  require_match("C", C.cols(), "columns", "op(B)", right.cols, "columns");
  require_disjoint<T>("C", C, "A", A);
  require_disjoint<T>("C", C, "B", B);
  if (C.empty()) return;
  if (left.cols == 0) {
    for (Index j = 0; j < C.cols(); ++j) gemv<T>(alpha, {nullptr, C.rows(), 0}, {}, beta, C.column(j));
    return;
  }
  require_dense_time<T>("a dense product", 2 * flops(C.rows(), C.cols(), left.cols), product_speed);
  const BlasScope scope(flops(C.rows(), C.cols(), left.cols));
  ORTHANT_CBLAS(gemm)(CblasColMajor, native(transpose_a), native(transpose_b), blas_int(C.rows()), blas_int(C.cols()),
                      blas_int(left.cols), native(alpha), A.data(), stride(A), B.data(), stride(B), native(beta),
                      C.data(), stride(C));
}

template <Scalar T>
void symm(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle, Side side) {
  symmetric_product<T>(ORTHANT_CBLAS(symm), alpha, A, B, beta, C, triangle, side);
}

template <Scalar T>
void hemm(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle, Side side) {
  symmetric_product<T>(ORTHANT_CBLAS_PAIR(symm, hemm), alpha, A, B, beta, C, triangle, side);
}

template <Scalar T>
void syrk(T alpha, MatrixIn<T> A, Same<T> beta, MatrixOut<T> C, Triangle triangle, Transpose transpose) {
  const int k = update_rank<T>(A, A, C, transpose);
  if (C.empty()) return;
  require_dense_time<T>("a dense Gram matrix", flops(C.rows(), C.rows(), k), product_speed);
  const BlasScope scope(flops(C.rows(), C.rows(), k));
  ORTHANT_CBLAS(syrk)(CblasColMajor, native(triangle), native_as(transpose, Transpose::yes), blas_int(C.rows()), k,
                      native(alpha), A.data(), stride(A), native(beta), C.data(), stride(C));
}

template <Scalar T>
void herk(T alpha, MatrixIn<T> A, Same<T> beta, MatrixOut<T> C, Triangle triangle, Transpose transpose) {
  const int k = update_rank<T>(A, A, C, transpose);
  if (C.empty()) return;
  const BlasScope scope(flops(C.rows(), C.rows(), k));
  ORTHANT_CBLAS_PAIR(syrk, herk)(CblasColMajor, native(triangle), native_as(transpose, Transpose::conjugate),
                                 blas_int(C.rows()), k, require_real("alpha", alpha), A.data(), stride(A),
                                 require_real("beta", beta), C.data(), stride(C));
}

template <Scalar T>
void syr2k(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle,
           Transpose transpose) {
  const int k = update_rank<T>(A, B, C, transpose);
  if (C.empty()) return;
  const BlasScope scope(flops(C.rows(), C.rows(), k));
  ORTHANT_CBLAS(syr2k)(CblasColMajor, native(triangle), native_as(transpose, Transpose::yes), blas_int(C.rows()), k,
                       native(alpha), A.data(), stride(A), B.data(), stride(B), native(beta), C.data(), stride(C));
}

template <Scalar T>
void her2k(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle,
           Transpose transpose) {
  const int k = update_rank<T>(A, B, C, transpose);
  if (C.empty()) return;
  const BlasScope scope(flops(C.rows(), C.rows(), k));
  ORTHANT_CBLAS_PAIR(syr2k, her2k)(CblasColMajor, native(triangle), native_as(transpose, Transpose::conjugate),
                                   blas_int(C.rows()), k, native(alpha), A.data(), stride(A), B.data(), stride(B),
                                   require_real("beta", beta), C.data(), stride(C));
}

template <Scalar T>
void trmm(T alpha, MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose, Diagonal diagonal,
          Side side) {
  check_side<T>(A, B, side);
  triangular_operation<T>(ORTHANT_CBLAS(trmm), alpha, A, B, triangle, transpose, diagonal, side);
}

template <Scalar T>
void trsm(T alpha, MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose, Diagonal diagonal,
          Side side) {
  check_side<T>(A, B, side);
  if (diagonal == Diagonal::stored) require_nonzero_diagonal<T>("A", A);
  triangular_operation<T>(ORTHANT_CBLAS(trsm), alpha, A, B, triangle, transpose, diagonal, side);
}

#define ORTHANT_INSTANTIATE(T)                                                               \
  template void gemm<T>(T, MatrixIn<T>, MatrixIn<T>, T, MatrixOut<T>, Transpose, Transpose); \
  template void symm<T>(T, MatrixIn<T>, MatrixIn<T>, T, MatrixOut<T>, Triangle, Side);       \
  template void hemm<T>(T, MatrixIn<T>, MatrixIn<T>, T, MatrixOut<T>, Triangle, Side);       \
  template void syrk<T>(T, MatrixIn<T>, T, MatrixOut<T>, Triangle, Transpose);               \
  template void herk<T>(T, MatrixIn<T>, T, MatrixOut<T>, Triangle, Transpose);               \
  template void syr2k<T>(T, MatrixIn<T>, MatrixIn<T>, T, MatrixOut<T>, Triangle, Transpose); \
  template void her2k<T>(T, MatrixIn<T>, MatrixIn<T>, T, MatrixOut<T>, Triangle, Transpose); \
  template void trmm<T>(T, MatrixIn<T>, MatrixOut<T>, Triangle, Transpose, Diagonal, Side);  \
  template void trsm<T>(T, MatrixIn<T>, MatrixOut<T>, Triangle, Transpose, Diagonal, Side);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant::blas
