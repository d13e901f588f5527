// The eigenproblem of any square matrix, by balancing and the QR algorithm.
#include "core/permute.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "orthant/dense/eigen.hpp"

namespace orthant {
namespace {

/// The vectors come back as LAPACK stores them: for a real matrix, a conjugate pair shares two columns.
template <Scalar T>
BasicVector<std::complex<Real<T>>> geev(BasicMatrix<T> A, MatrixOut<T> vectors) {
  const int n = blas_int(A.rows());
  BasicVector<std::complex<Real<T>>> values(n);
  BasicMatrix<Real<T>> parts(n, 2);
  const char job = vectors.empty() ? 'N' : 'V';
  require_dense_time<T>("the dense eigensolver", (vectors.empty() ? 7 : 10) * flops(n, n, n), reduction_speed);
  const BlasScope scope(lapack::shareable(flops(n, n, n)));
  const int unconverged = lapack::with_workspace<T>(4 * A.rows(), [&](T* work, int length) {
    if constexpr (ComplexScalar<T>) {
      return ORTHANT_LAPACK(geev)(LAPACK_COL_MAJOR, 'N', job, n, A.data(), n, values.data(), nullptr, 1, vectors.data(),
                                  n, work, length, parts.data());
    } else {
      return ORTHANT_LAPACK(geev)(LAPACK_COL_MAJOR, 'N', job, n, A.data(), n, &parts(0, 0), &parts(0, 1), nullptr, 1,
                                  vectors.data(), n, work, length);
    }
  });
  if (unconverged > 0) fail(ErrorCode::internal, "the QR algorithm did not converge");
  for (Index i = 0; !ComplexScalar<T> && i < n; ++i) values[i] = {parts(i, 0), parts(i, 1)};
  if (find_non_finite<std::complex<Real<T>>>(values) >= 0) reject_overflow();
  return values;
}

template <Scalar T>
GeneralEigen<T> decompose(MatrixIn<T> A, bool with_vectors) {
  using Complex = std::complex<Real<T>>;
  require_square("A", A.rows(), A.cols());
  const Index n = A.rows();
  auto copy = BasicMatrix<T>::uninitialized(n, n);
  load_general<T>("A", A, copy);
  if (n == 0) return {};
  auto packed = BasicMatrix<T>::uninitialized(n, with_vectors ? n : 0);
  const BasicVector<Complex> values = geev<T>(std::move(copy), packed);

  IndexVector order = natural_order(n);
  const auto key = [&](Index i) { return std::tuple(values[i].real(), values[i].imag(), i); };
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return key(a) < key(b); });

  GeneralEigen<T> result{.values = BasicVector<Complex>(n), .vectors = BasicMatrix<Complex>(n, packed.cols())};
  for (Index k = 0; k < n; ++k) {
    const Index j = order[k];
    result.values[k] = values[j];
    for (Index i = 0; with_vectors && i < n; ++i) {
      result.vectors(i, k) = packed(i, j);
      if constexpr (!ComplexScalar<T>) {
        if (values[j].imag() > 0) result.vectors(i, k) = {packed(i, j), packed(i, j + 1)};
        if (values[j].imag() < 0) result.vectors(i, k) = {packed(i, j - 1), -packed(i, j)};
      }
    }
  }
  return result;
}

}  // namespace

template <Scalar T>
GeneralEigen<T> eigen(MatrixIn<T> A) {
  return decompose<T>(A, true);
}

template <Scalar T>
BasicVector<std::complex<Real<T>>> eigenvalues(MatrixIn<T> A) {
  return decompose<T>(A, false).values;
}

#define ORTHANT_INSTANTIATE(T)                    \
  template GeneralEigen<T> eigen<T>(MatrixIn<T>); \
  template BasicVector<std::complex<Real<T>>> eigenvalues<T>(MatrixIn<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
