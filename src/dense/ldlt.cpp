#include "orthant/dense/ldlt.hpp"

#include "core/pivot_block.hpp"
#include "dense/entries.hpp"
#include "dense/interchanges.hpp"
#include "dense/lapack.hpp"
#include "dense/thin_product.hpp"

namespace orthant {
namespace {

template <Scalar T>
auto real_diagonal(const BasicMatrix<T>& factors) {
  return [&factors](Index i) { return std::real(factors(i, i)); };
}

}  // namespace

template <Scalar T>
DenseLdlt<T>::DenseLdlt(BasicMatrixView<const T> A, std::optional<Triangle> triangle)
    : factors_(BasicMatrix<T>::uninitialized(A.rows(), A.cols())),
      norm_(load_hermitian<T>("A", A, triangle, factors_)) {
  factorize();
}

template <Scalar T>
DenseLdlt<T>::DenseLdlt(BasicMatrix<T>&& A, std::optional<Triangle> triangle)
    : factors_(std::move(A)), norm_(load_hermitian<T>("A", factors_, triangle, factors_)) {
  factorize();
}

template <Scalar T>
void DenseLdlt<T>::factorize() {
  const int n = blas_int(size());
  if (n == 0) return;
  pivots_ = BasicVector<int>(n);
  subdiagonal_ = BasicVector<T>(n);
  require_dense_time<T>("the dense LDL^T factorization", flops(n, n, n) / 3, panel_speed);
  const BlasScope scope(lapack::shareable(flops(n, n, n)));
  lapack::with_workspace<T>(1, [&](T* work, int length) {
    return ORTHANT_LAPACK_PAIR(sytrf_rk, hetrf_rk)(LAPACK_COL_MAJOR, 'L', n, factors_.data(), n, subdiagonal_.data(),
                                                   pivots_.data(), work, length);
  });
  require_finite_pivots<T>(factors_);
  inertia_ = inertia_of_pivots<T>(real_diagonal(factors_), subdiagonal_);
}

template <Scalar T>
void DenseLdlt<T>::apply_inverse(BasicMatrixView<T> B, Transpose transpose) const {
  if (inertia_.zero > 0) reject_singular(fmt::format("{} of its pivots are zero", inertia_.zero));
  // A^T is the conjugate of a Hermitian A.
  if (transpose == Transpose::yes) conjugate_entries<T>(B);
  apply_interchanges(pivots_, B);
  solve_triangular<T>(factors_, B, Triangle::lower, Transpose::no, Diagonal::unit);
  for (Index j = 0; j < B.cols(); ++j) divide_by_pivots<T>(real_diagonal(factors_), subdiagonal_, B.column(j));
  solve_triangular<T>(factors_, B, Triangle::lower, Transpose::conjugate, Diagonal::unit);
  undo_interchanges(pivots_, B);
  if (transpose == Transpose::yes) conjugate_entries<T>(B);
}

template <Scalar T>
LogDeterminant<T> DenseLdlt<T>::log_determinant() const {
  return determinant_of_pivots<T>(real_diagonal(factors_), subdiagonal_);
}

#define ORTHANT_INSTANTIATE(T) template class DenseLdlt<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
