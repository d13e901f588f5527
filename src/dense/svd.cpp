// The SVD by LAPACK. A tall matrix is first reduced to its triangle by TSQR, and a wide one is transposed.
#include "orthant/dense/svd.hpp"

#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "dense/tall_qr.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {
namespace {

/// LAPACK's letters for the vectors that are wanted.
enum class Job : char { values = 'N', thin = 'S', full = 'A' };

/// The least workspace of gesdd for m >= n, which is quadratic in n when there are vectors.
Index gesdd_workspace(Index m, Index n, Job job) { return job == Job::values ? 10 * n + m : 5 * n * n + 7 * n + m; }

/// Decided in 64 bits and before any entry is read, because LAPACK's own arithmetic would wrap around.
void require_workspace_fits(Index rows, Index cols, Job job) {
  const auto [n, m] = std::minmax({Index{blas_int(rows)}, Index{blas_int(cols)}});
  constexpr Index beyond_doubt = Index{1} << 20;
  if (gesdd_workspace(m, std::min(n, beyond_doubt), job) > std::numeric_limits<int>::max()) {
    fail(ErrorCode::too_large,
         "the singular vectors of a {} x {} matrix need more workspace than LAPACK can address; "
         "compute the values alone, or a truncated SVD",
         rows, cols);
  }
}

/// For m >= n > 0. gesdd is the faster driver, and gesvd the one that converges where it does not.
template <Scalar T>
Svd<T> lapack_svd(MatrixIn<T> A, Job job) {
  const int m = blas_int(A.rows());
  const int n = blas_int(A.cols());
  const int kept = job == Job::values ? 0 : n;
  auto U = BasicMatrix<T>::uninitialized(m, job == Job::full ? m : kept);
  auto Vh = BasicMatrix<T>::uninitialized(n, kept);
  BasicVector<Real<T>> values(n);
  const Index least = gesdd_workspace(m, n, job);
  auto real_work = BasicVector<Real<T>>::uninitialized(ComplexScalar<T> ? least + 2 * A.rows() * kept : 0);
  BasicVector<int> integer_work(8 * A.cols());

  require_dense_time<T>("the dense SVD", (job == Job::values ? 8.0 / 3 : 5) * flops(m, n, n), reduction_speed);
  const BlasScope scope(lapack::shareable(flops(m, n, n)));
  const auto run = [&](auto driver, auto jobs, auto... tail) {
    BasicMatrix<T> copy = copy_of<T>(A);
    return lapack::with_workspace<T>(least, [&](T* work, int length) {
      const auto call = [&](auto... letters) {
        return lapack::call_with_real_work<T>(real_work.data(), [&](auto... real) {
          return driver(LAPACK_COL_MAJOR, letters..., m, n, copy.data(), m, values.data(), U.data(), m, Vh.data(), n,
                        work, length, real..., tail...);
        });
      };
      return std::apply(call, jobs);
    });
  };
  const auto letter = static_cast<char>(job);
  if (run(ORTHANT_LAPACK(gesdd), std::array{letter}, integer_work.data()) > 0 &&
      run(ORTHANT_LAPACK(gesvd), std::array{letter, letter}) > 0) {
    fail(ErrorCode::internal, "the SVD did not converge");
  }
  if (!std::isfinite(values[0])) reject_overflow();
  return {.U = std::move(U), .values = std::move(values), .V = adjoint<T>(Vh)};
}

template <Scalar T>
Svd<T> decompose(MatrixIn<T> A, Job job) {
  if (A.rows() < A.cols()) {
    Svd<T> flipped = decompose<T>(adjoint<T>(A), job);
    std::swap(flipped.U, flipped.V);
    return flipped;
  }
  if (A.empty())
    return {.U = job == Job::full ? BasicMatrix<T>::identity(A.rows()) : BasicMatrix<T>(A.rows(), 0),
            .values = {},
            .V = {}};
  if (job == Job::full || A.rows() < 2 * A.cols()) return lapack_svd<T>(A, job);

  const TallQr<T> qr(A);
  const BasicMatrix<T> R = qr.r();
  if (find_non_finite<T>(R.values()) >= 0) reject_overflow();
  Svd<T> result = lapack_svd<T>(R, job);
  if (job == Job::thin) result.U = qr.multiply_q(result.U);
  return result;
}

template <Scalar T>
Svd<T> checked_svd(MatrixIn<T> A, Job job) {
  require_workspace_fits(A.rows(), A.cols(), job);
  require_finite<T>("A", A);
  return decompose<T>(A, job);
}

}  // namespace

template <Scalar T>
Svd<T> svd(MatrixIn<T> A, Extent extent) {
  return checked_svd<T>(A, extent == Extent::full ? Job::full : Job::thin);
}

template <Scalar T>
BasicVector<Real<T>> singular_values(MatrixIn<T> A) {
  return checked_svd<T>(A, Job::values).values;
}

#define ORTHANT_INSTANTIATE(T)                 \
  template Svd<T> svd<T>(MatrixIn<T>, Extent); \
  template BasicVector<Real<T>> singular_values<T>(MatrixIn<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
