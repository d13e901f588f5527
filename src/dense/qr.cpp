// Q is kept in the compact WY form of geqrt. Unlike ormqr, which writes to the factor while it works, gemqrt only
// reads it, so several threads may apply one Q.
#include "orthant/dense/qr.hpp"

#include "core/determinant.hpp"
#include "core/norm_estimate.hpp"
#include "core/permute.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "dense/rank_tolerance.hpp"
#include "dense/thin_product.hpp"

namespace orthant {

template <Scalar T>
DenseQr<T>::DenseQr(BasicMatrixView<const T> A, Pivoting pivoting)
    : factors_(BasicMatrix<T>::uninitialized(A.rows(), A.cols())),
      pivoting_(pivoting),
      norm_(load_general<T>("A", A, factors_)) {
  factorize();
}

template <Scalar T>
DenseQr<T>::DenseQr(BasicMatrix<T>&& A, Pivoting pivoting)
    : factors_(std::move(A)), pivoting_(pivoting), norm_(load_general<T>("A", factors_, factors_)) {
  factorize();
}

template <Scalar T>
void DenseQr<T>::factorize() {
  const int m = blas_int(rows());
  const int n = blas_int(cols());
  const int reflectors = std::min(m, n);
  column_order_ = natural_order(n);
  if (reflectors == 0) return;
  const int block = std::min(reflectors, reflectors < 1024 ? 32 : 96);
  block_factors_ = BasicMatrix<T>(block, reflectors);

  require_dense_time<T>("the dense QR factorization",
                        2 * flops(std::max(m, n) - reflectors / 3, reflectors, reflectors),
                        pivoting_ == Pivoting::columns ? reduction_speed : panel_speed);
  const BlasScope scope(lapack::shareable(flops(m, n, reflectors)));
  if (pivoting_ == Pivoting::columns) {
    factorize_with_pivoting();
  } else {
    auto work = BasicMatrix<T>::uninitialized(block, n);
    lapack::checked(ORTHANT_LAPACK(geqrt)(LAPACK_COL_MAJOR, m, n, block, factors_.data(), m, block_factors_.data(),
                                          block, work.data()));
  }
  require_finite_pivots<T>(factors_);
}

template <Scalar T>
void DenseQr<T>::factorize_with_pivoting() {
  const int m = blas_int(rows());
  const int n = blas_int(cols());
  const int block = blas_int(block_factors_.rows());
  const int reflectors = std::min(m, n);
  BasicVector<int> order(n);
  BasicVector<T> tau(reflectors);
  BasicVector<Real<T>> norms(2 * cols());
  lapack::with_workspace<T>(3 * cols() + 1, [&](T* work, int length) {
    const auto geqp3 = [&](auto... real_work) {
      return ORTHANT_LAPACK(geqp3)(LAPACK_COL_MAJOR, m, n, factors_.data(), m, order.data(), tau.data(), work, length,
                                   real_work...);
    };
    return lapack::call_with_real_work<T>(norms.data(), geqp3);
  });
  for (int j = 0; j < n; ++j) column_order_[j] = order[j] - 1;
  for (int j = 0; j < reflectors; j += block) {
    lapack::checked(ORTHANT_LAPACK(larft)(LAPACK_COL_MAJOR, 'F', 'C', m - j, std::min(block, reflectors - j),
                                          &factors_(j, j), m, &tau[j], &block_factors_(0, j), block));
  }
}

template <Scalar T>
Index DenseQr<T>::size() const {
  if (rows() != cols()) {
    fail(ErrorCode::size_mismatch, "A is {} x {}, but must be square; a tall matrix has solve_least_squares", rows(),
         cols());
  }
  return rows();
}

template <Scalar T>
void DenseQr<T>::apply_q(BasicMatrixView<T> B, Transpose transpose) const {
  require_match("B", B.rows(), "rows", "Q", rows(), "columns");
  if (B.empty() || factors_.empty()) return;
  const int m = blas_int(rows());
  const int block = blas_int(block_factors_.rows());
  const char adjoint = ComplexScalar<T> ? 'C' : 'T';
  auto work = BasicMatrix<T>::uninitialized(block, B.cols());

  if (transpose == Transpose::yes) conjugate_entries<T>(B);
  const BlasScope scope(flops(m, block_factors_.cols(), B.cols()));
  lapack::checked(ORTHANT_LAPACK(gemqrt)(LAPACK_COL_MAJOR, 'L', transpose == Transpose::no ? 'N' : adjoint, m,
                                         blas_int(B.cols()), blas_int(block_factors_.cols()), block, factors_.data(), m,
                                         block_factors_.data(), block, B.data(), blas_int(B.leading_dimension()),
                                         work.data()));
  if (transpose == Transpose::yes) conjugate_entries<T>(B);
}

template <Scalar T>
BasicMatrix<T> DenseQr<T>::q(Extent extent) const {
  BasicMatrix<T> Q(rows(), extent == Extent::full ? rows() : std::min(rows(), cols()));
  for (Index j = 0; j < Q.cols(); ++j) Q(j, j) = 1;
  apply_q(Q);
  return Q;
}

template <Scalar T>
BasicMatrix<T> DenseQr<T>::r(Extent extent) const {
  const Index kept = extent == Extent::full ? rows() : std::min(rows(), cols());
  return triangle_of<T>(factors_.block(0, 0, kept, cols()), Triangle::upper);
}

template <Scalar T>
Index DenseQr<T>::rank(std::optional<Real<T>> tolerance) const {
  if (pivoting_ != Pivoting::columns) {
    fail(ErrorCode::invalid_argument, "QR reveals the rank only with Pivoting::columns");
  }
  const Real<T> share = rank_tolerance<T>(tolerance, rows(), cols());
  Index rank = 0;
  while (rank < std::min(rows(), cols()) && std::abs(factors_(rank, rank)) > share * std::abs(factors_(0, 0))) ++rank;
  return rank;
}

template <Scalar T>
BasicMatrixView<const T> DenseQr<T>::square_r() const {
  if (rows() < cols()) {
    fail(ErrorCode::size_mismatch, "A is {} x {}, wider than tall; factorize its transpose", rows(), cols());
  }
  for (Index j = 0; j < cols(); ++j) {
    if (factors_(j, j) == T{}) reject_singular(fmt::format("column {} depends on others", column_order_[j]));
  }
  return factors_.block(0, 0, cols(), cols());
}

// B has a row for each row of A. The shorter of right-hand side and solution sits at its top, above zeros.
template <Scalar T>
void DenseQr<T>::solve_padded(BasicMatrixView<T> B, Transpose transpose) const {
  const BasicMatrixView<const T> R = square_r();
  const BasicMatrixView<T> top = B.block(0, 0, cols(), B.cols());
  const bool pivoted = pivoting_ == Pivoting::columns;
  if (transpose == Transpose::no) {
    apply_q(B, Transpose::conjugate);
    solve_triangular<T>(R, top, Triangle::upper);
    if (pivoted) permute_rows(column_order_, top, Transpose::yes);
    return;
  }
  if (transpose == Transpose::yes) conjugate_entries<T>(top);
  if (pivoted) permute_rows(column_order_, top);
  solve_triangular<T>(R, top, Triangle::upper, Transpose::conjugate);
  apply_q(B);
  if (transpose == Transpose::yes) conjugate_entries<T>(B);
}

template <Scalar T>
BasicMatrix<T> DenseQr<T>::solve_least_squares(BasicMatrixView<const T> B, Transpose transpose) const {
  return solve_with_padding<T>(rows(), cols(), B, transpose,
                               [&](MatrixOut<T> padded) { solve_padded(padded, transpose); });
}

template <Scalar T>
BasicVector<T> DenseQr<T>::solve_least_squares(BasicVectorView<const T> b, Transpose transpose) const {
  return BasicVector<T>(solve_least_squares(as_column(b), transpose).values());
}

template <Scalar T>
Real<T> DenseQr<T>::condition_estimate() const {
  if (rows() == cols()) return BasicFactorization<T>::condition_estimate();
  BasicMatrix<T> R = r();
  const auto solve_with_r = [this](BasicMatrixView<T> X, Transpose transpose) {
    solve_triangular<T>(square_r(), X, Triangle::upper, transpose);
  };
  return estimate_condition<T>(cols(), load_general<T>("R", R, R), solve_with_r);
}

template <Scalar T>
LogDeterminant<T> DenseQr<T>::log_determinant() const {
  LogDeterminant<T> determinant{.sign = static_cast<Real<T>>(parity(column_order_))};
  for (Index j = 0; j < size(); ++j) {
    // The reflector I - tau v v^H has determinant -tau / conj(tau), or is the identity.
    const T tau = block_factors_(j % block_factors_.rows(), j);
    if (tau != T{}) determinant.sign *= -tau / conjugate(tau);
    multiply_by(determinant, factors_(j, j));
  }
  return determinant;
}

#define ORTHANT_INSTANTIATE(T) template class DenseQr<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
