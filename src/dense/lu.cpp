#include "orthant/dense/lu.hpp"

#include "core/determinant.hpp"
#include "core/permute.hpp"
#include "dense/entries.hpp"
#include "dense/interchanges.hpp"
#include "dense/lapack.hpp"
#include "dense/thin_product.hpp"

namespace orthant {

template <Scalar T>
DenseLu<T>::DenseLu(BasicMatrixView<const T> A)
    : factors_(BasicMatrix<T>::uninitialized(A.rows(), A.cols())), norm_(load_general<T>("A", A, factors_)) {
  factorize();
}

template <Scalar T>
DenseLu<T>::DenseLu(BasicMatrix<T>&& A) : factors_(std::move(A)), norm_(load_general<T>("A", factors_, factors_)) {
  factorize();
}

template <Scalar T>
void DenseLu<T>::factorize() {
  require_square("A", factors_.rows(), factors_.cols());
  const int n = blas_int(size());
  if (n == 0) return;
  pivots_ = BasicVector<int>::uninitialized(n);
  require_dense_time<T>("the dense LU factorization", 2 * flops(n, n, n) / 3, elimination_speed);
  const BlasScope scope(lapack::shareable(flops(n, n, n)));
  const int zero_pivot =
      lapack::checked(ORTHANT_LAPACK(getrf)(LAPACK_COL_MAJOR, n, n, factors_.data(), n, pivots_.data()));
  if (zero_pivot > 0) reject_singular(fmt::format("column {} depends on those before it", zero_pivot - 1));
  require_finite_pivots<T>(factors_);
}

template <Scalar T>
void DenseLu<T>::apply_inverse(BasicMatrixView<T> B, Transpose transpose) const {
  if (transpose == Transpose::no) {
    apply_interchanges(pivots_, B);
    solve_triangular<T>(factors_, B, Triangle::lower, transpose, Diagonal::unit);
    solve_triangular<T>(factors_, B, Triangle::upper);
  } else {
    solve_triangular<T>(factors_, B, Triangle::upper, transpose);
    solve_triangular<T>(factors_, B, Triangle::lower, transpose, Diagonal::unit);
    undo_interchanges(pivots_, B);
  }
}

template <Scalar T>
LogDeterminant<T> DenseLu<T>::log_determinant() const {
  LogDeterminant<T> determinant;
  for (Index i = 0; i < size(); ++i) multiply_by(determinant, pivots_[i] == i + 1 ? factors_(i, i) : -factors_(i, i));
  return determinant;
}

template <Scalar T>
BasicMatrix<T> DenseLu<T>::lower() const {
  return triangle_of<T>(factors_, Triangle::lower, Diagonal::unit);
}

template <Scalar T>
BasicMatrix<T> DenseLu<T>::upper() const {
  return triangle_of<T>(factors_, Triangle::upper);
}

template <Scalar T>
IndexVector DenseLu<T>::row_order() const {
  IndexVector order = natural_order(size());
  apply_interchanges(pivots_, as_column(order));
  return order;
}

#define ORTHANT_INSTANTIATE(T) template class DenseLu<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
