// Symmetric and symmetric-definite eigenproblems, by divide and conquer.
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "dense/rank_tolerance.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/eigen.hpp"

namespace orthant {
namespace {

Index syevd_workspace(Index n, bool with_vectors) { return with_vectors ? 2 * n * n + 6 * n + 1 : 2 * n + 1; }

/// The lower triangle. The size is judged first, in 64 bits, because LAPACK's own arithmetic would wrap around.
template <Scalar T>
BasicMatrix<T> checked_copy(MatrixIn<T> A, std::optional<Triangle> triangle, bool with_vectors) {
  constexpr Index beyond_doubt = Index{1} << 20;
  require_square("A", A.rows(), A.cols());
  if (syevd_workspace(std::min(A.rows(), beyond_doubt), with_vectors) > std::numeric_limits<int>::max()) {
    fail(ErrorCode::too_large,
         "all eigenvectors of order {} need more workspace than LAPACK can address; compute the "
         "values alone, or a few pairs",
         A.rows());
  }
  auto copy = BasicMatrix<T>::uninitialized(A.rows(), A.rows());
  load_hermitian<T>("A", A, triangle, copy);
  return copy;
}

template <Scalar T>
SymmetricEigen<T> diagonalize(BasicMatrix<T> lower, bool with_vectors) {
  const int n = blas_int(lower.rows());
  BasicVector<Real<T>> values(n);
  if (n == 0) return {};
  const Index least = syevd_workspace(n, with_vectors);
  auto real_work = BasicVector<Real<T>>::uninitialized(ComplexScalar<T> ? least : 0);
  BasicVector<int> integer_work(5 * values.size() + 3);

  require_dense_time<T>("the dense eigensolver", (with_vectors ? 2.5 : 4.0 / 3) * flops(n, n, n), reduction_speed);
  const BlasScope scope(lapack::shareable(flops(n, n, n)));
  const int unconverged = lapack::with_workspace<T>(least, [&](T* work, int length) {
    const auto call = [&](auto... real) {
      return ORTHANT_LAPACK_PAIR(syevd, heevd)(LAPACK_COL_MAJOR, with_vectors ? 'V' : 'N', 'L', n, lower.data(), n,
                                               values.data(), work, length, real..., integer_work.data(),
                                               blas_int(integer_work.size()));
    };
    if constexpr (ComplexScalar<T>) {
      return call(real_work.data(), blas_int(least));
    } else {
      return call();
    }
  });
  if (unconverged > 0) fail(ErrorCode::internal, "the symmetric eigenvalue iteration did not converge");
  if (find_non_finite<Real<T>>(values) >= 0) reject_overflow();
  return {.values = std::move(values), .vectors = std::move(lower)};
}

/// With B = L L^H, the pencil has the eigenvalues of L^-1 A L^-H.
template <Scalar T>
SymmetricEigen<T> diagonalize_pencil(MatrixIn<T> A, MatrixIn<T> B, std::optional<Triangle> triangle,
                                     bool with_vectors) {
  BasicMatrix<T> reduced = checked_copy<T>(A, triangle, with_vectors);
  require_match("B", B.rows(), "rows", "A", A.rows(), "rows");
  auto metric = BasicMatrix<T>::uninitialized(B.rows(), B.cols());
  load_hermitian<T>("B", B, triangle, metric);
  const BasicMatrix<T> L = DenseCholesky<T>(std::move(metric), Triangle::lower).lower();
  mirror<T>(reduced, Triangle::lower);
  blas::trsm<T>(T{1}, L, reduced, Triangle::lower);
  blas::trsm<T>(T{1}, L, reduced, Triangle::lower, Transpose::conjugate, Diagonal::stored, Side::right);
  if (find_non_finite<T>(reduced.values()) >= 0) reject_overflow();

  SymmetricEigen<T> result = diagonalize<T>(std::move(reduced), with_vectors);
  if (with_vectors) blas::trsm<T>(T{1}, L, result.vectors, Triangle::lower, Transpose::conjugate);
  return result;
}

}  // namespace

template <Scalar T>
SymmetricEigen<T> symmetric_eigen(MatrixIn<T> A, std::optional<Triangle> triangle) {
  return diagonalize<T>(checked_copy<T>(A, triangle, true), true);
}

template <Scalar T>
BasicVector<Real<T>> symmetric_eigenvalues(MatrixIn<T> A, std::optional<Triangle> triangle) {
  return diagonalize<T>(checked_copy<T>(A, triangle, false), false).values;
}

template <Scalar T>
SymmetricEigen<T> symmetric_eigen(MatrixIn<T> A, MatrixIn<T> B, std::optional<Triangle> triangle) {
  return diagonalize_pencil<T>(A, B, triangle, true);
}

template <Scalar T>
BasicVector<Real<T>> symmetric_eigenvalues(MatrixIn<T> A, MatrixIn<T> B, std::optional<Triangle> triangle) {
  return diagonalize_pencil<T>(A, B, triangle, false).values;
}

// A diagonal scaling keeps the signs of the eigenvalues, and stops the units of the rows from hiding small ones.
template <Scalar T>
Definiteness definiteness(MatrixIn<T> A, std::optional<Real<T>> tolerance) {
  const Index n = A.rows();
  const Real<T> share = rank_tolerance<T>(tolerance, n, n);
  BasicMatrix<T> lower = checked_copy<T>(A, {}, false);
  if (n == 0) return Definiteness::positive_definite;
  BasicVector<Real<T>> roots(n);
  for (Index i = 0; i < n; ++i) roots[i] = A(i, i) == T{} ? 1 : std::sqrt(std::abs(A(i, i)));
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) {
      lower(i, j) = lower(i, j) / roots[i] / roots[j];
      if (!is_finite(lower(i, j))) return Definiteness::indefinite;
    }
  }
  const BasicVector<Real<T>> values = diagonalize<T>(std::move(lower), false).values;
  const Real<T> least = values[0];
  const Real<T> greatest = values[n - 1];
  const Real<T> zero = share * std::max(-least, greatest);
  if (least >= -zero) return least > zero ? Definiteness::positive_definite : Definiteness::positive_semidefinite;
  if (greatest <= zero) return greatest < -zero ? Definiteness::negative_definite : Definiteness::negative_semidefinite;
  return Definiteness::indefinite;
}

#define ORTHANT_INSTANTIATE(T)                                                                               \
  template SymmetricEigen<T> symmetric_eigen<T>(MatrixIn<T>, std::optional<Triangle>);                       \
  template BasicVector<Real<T>> symmetric_eigenvalues<T>(MatrixIn<T>, std::optional<Triangle>);              \
  template SymmetricEigen<T> symmetric_eigen<T>(MatrixIn<T>, MatrixIn<T>, std::optional<Triangle>);          \
  template BasicVector<Real<T>> symmetric_eigenvalues<T>(MatrixIn<T>, MatrixIn<T>, std::optional<Triangle>); \
  template Definiteness definiteness<T>(MatrixIn<T>, std::optional<Real<T>>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
