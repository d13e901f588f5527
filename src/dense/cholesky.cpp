#include "orthant/dense/cholesky.hpp"

#include "core/determinant.hpp"
#include "core/norm_estimate.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "dense/thin_product.hpp"

namespace orthant {
namespace {

template <Scalar T>
BasicVector<T> checked_copy(VectorIn<T> x, Index size) {
  require_match("x", x.size(), "entries", "A", size, "rows");
  require_finite<T>("x", x);
  return BasicVector<T>(x);
}

}  // namespace

template <Scalar T>
DenseCholesky<T>::DenseCholesky(BasicMatrixView<const T> A, std::optional<Triangle> triangle)
    : factor_(BasicMatrix<T>::uninitialized(A.rows(), A.cols())), norm_(load_hermitian<T>("A", A, triangle, factor_)) {
  factorize();
}

template <Scalar T>
DenseCholesky<T>::DenseCholesky(BasicMatrix<T>&& A, std::optional<Triangle> triangle)
    : factor_(std::move(A)), norm_(load_hermitian<T>("A", factor_, triangle, factor_)) {
  factorize();
}

template <Scalar T>
void DenseCholesky<T>::factorize() {
  const int n = blas_int(size());
  if (n == 0) return;
  require_dense_time<T>("the dense Cholesky factorization", flops(n, n, n) / 3, elimination_speed);
  const BlasScope scope(lapack::shareable(flops(n, n, n)));
  const int bad_pivot = lapack::checked(ORTHANT_LAPACK(potrf)(LAPACK_COL_MAJOR, 'L', n, factor_.data(), n));
  if (bad_pivot > 0) reject_indefinite(bad_pivot - 1);
  require_finite_pivots<T>(factor_);
}

template <Scalar T>
void DenseCholesky<T>::apply_inverse(BasicMatrixView<T> B, Transpose transpose) const {
  // A^T is the conjugate of a Hermitian A.
  if (transpose == Transpose::yes) conjugate_entries<T>(B);
  solve_triangular<T>(factor_, B, Triangle::lower);
  solve_triangular<T>(factor_, B, Triangle::lower, Transpose::conjugate);
  if (transpose == Transpose::yes) conjugate_entries<T>(B);
}

template <Scalar T>
Real<T> DenseCholesky<T>::matrix_norm() const {
  if (norm_) return *norm_;
  return estimate_one_norm<T>(size(), [this](BasicMatrixView<T> X, Transpose /*same either way*/) {
    blas::trmm<T>(T{1}, factor_, X, Triangle::lower, Transpose::conjugate);
    blas::trmm<T>(T{1}, factor_, X, Triangle::lower);
  });
}

template <Scalar T>
LogDeterminant<T> DenseCholesky<T>::log_determinant() const {
  LogDeterminant<T> determinant;
  for (Index i = 0; i < size(); ++i) multiply_by(determinant, factor_(i, i));
  determinant.log_abs *= 2;
  return determinant;
}

template <Scalar T>
BasicMatrix<T> DenseCholesky<T>::lower() const {
  return triangle_of<T>(factor_, Triangle::lower);
}

// Rotations from the right fold the last column of [L x] into the others.
template <Scalar T>
void DenseCholesky<T>::update(BasicVectorView<const T> x) {
  const Index n = size();
  BasicVector<T> extra = checked_copy<T>(x, n);
  for (Index j = 0; j < n; ++j) {
    blas::rot(blas::rotg(factor_(j, j), extra[j]), factor_.column(j).segment(j, n - j), extra.segment(j, n - j));
    factor_(j, j) = std::real(factor_(j, j));
  }
  norm_.reset();
}

// Saunders's method. With L p = x, the result is definite exactly when |p| < 1, which is known before L changes.
// The rotations that take (p, sqrt(1 - |p|^2)) to the last unit vector take [L 0] to [L' x].
template <Scalar T>
void DenseCholesky<T>::downdate(BasicVectorView<const T> x) {
  const Index n = size();
  BasicVector<T> p = checked_copy<T>(x, n);
  solve_triangular<T>(factor_, as_column(p), Triangle::lower);
  const Real<T> length = blas::nrm2<T>(p);
  if (!(length < 1)) {
    fail(ErrorCode::not_positive_definite, "A - x x^H is not positive definite: x^H A^-1 x is {}, but must be below 1",
         length * length);
  }
  Real<T> last = std::sqrt((1 - length) * (1 + length));
  BasicVector<T> extra(n);
  for (Index j = n - 1; j >= 0; --j) {
    blas::rot(blas::rotg(T{last}, conjugate(p[j])), extra.segment(j, n - j), factor_.column(j).segment(j, n - j));
    last = std::hypot(last, std::abs(p[j]));
  }
  norm_.reset();
}

#define ORTHANT_INSTANTIATE(T) template class DenseCholesky<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
