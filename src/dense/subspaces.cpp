// What follows from the SVD: rank, range, null space, pseudoinverse and low-rank approximation.
#include "dense/entries.hpp"
#include "dense/rank_tolerance.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant {
namespace {

template <Scalar T>
Index count_above(VectorIn<Real<T>> values, MatrixIn<T> A, std::optional<Real<T>> tolerance) {
  const Real<T> share = rank_tolerance<T>(tolerance, A.rows(), A.cols());
  return std::count_if(values.begin(), values.end(), [&](Real<T> value) { return value > share * values[0]; });
}

template <Scalar T>
BasicMatrixView<T> leading(BasicMatrix<T>& A, Index count) {
  return A.block(0, 0, A.rows(), count);
}

}  // namespace

template <Scalar T>
Index rank(MatrixIn<T> A, std::optional<Real<T>> tolerance) {
  return count_above<T>(singular_values<T>(A), A, tolerance);
}

template <Scalar T>
BasicMatrix<T> range(MatrixIn<T> A, std::optional<Real<T>> tolerance) {
  Svd<T> parts = svd<T>(A);
  return copy_of<T>(leading(parts.U, count_above<T>(parts.values, A, tolerance)));
}

template <Scalar T>
BasicMatrix<T> null_space(MatrixIn<T> A, std::optional<Real<T>> tolerance) {
  const Svd<T> parts = svd<T>(A, A.rows() < A.cols() ? Extent::full : Extent::thin);
  const Index kept = count_above<T>(parts.values, A, tolerance);
  return copy_of<T>(parts.V.block(0, kept, A.cols(), A.cols() - kept));
}

template <Scalar T>
BasicMatrix<T> pseudoinverse(MatrixIn<T> A, std::optional<Real<T>> tolerance) {
  Svd<T> parts = svd<T>(A);
  const Index kept = count_above<T>(parts.values, A, tolerance);
  for (Index j = 0; j < kept; ++j) {
    for (T& entry : parts.V.column(j)) entry /= parts.values[j];
  }
  return product<T>(leading(parts.V, kept), leading(parts.U, kept), Transpose::no, Transpose::conjugate);
}

template <Scalar T>
BasicMatrix<T> low_rank_approximation(MatrixIn<T> A, Index rank) {
  if (rank < 0) fail(ErrorCode::invalid_argument, "rank is {}, but must be at least 0", rank);
  Svd<T> parts = svd<T>(A);
  const Index kept = std::min(rank, parts.values.size());
  for (Index j = 0; j < kept; ++j) blas::scal<T>(parts.values[j], parts.V.column(j));
  return product<T>(leading(parts.U, kept), leading(parts.V, kept), Transpose::no, Transpose::conjugate);
}

#define ORTHANT_INSTANTIATE(T)                                                   \
  template Index rank<T>(MatrixIn<T>, std::optional<Real<T>>);                   \
  template BasicMatrix<T> range<T>(MatrixIn<T>, std::optional<Real<T>>);         \
  template BasicMatrix<T> null_space<T>(MatrixIn<T>, std::optional<Real<T>>);    \
  template BasicMatrix<T> pseudoinverse<T>(MatrixIn<T>, std::optional<Real<T>>); \
  template BasicMatrix<T> low_rank_approximation<T>(MatrixIn<T>, Index);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
