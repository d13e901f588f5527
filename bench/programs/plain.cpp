// OpenBLAS and LAPACK called directly, and the memory's own speed.
// A routine that overwrites its input gets a copy, made inside the timing as ours is, but into memory that is ready.
#include <cblas.h>

#include "dense/lapack.hpp"
#include "measure.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::bench {
namespace {

void overwrite(const Matrix& from, Matrix& to) {
#pragma omp parallel for
  for (Index j = 0; j < from.cols(); ++j) std::copy_n(&from(0, j), from.rows(), &to(0, j));
}

void dgemm(benchmark::State& state, int n) {
  const Matrix A = random_matrix(n, n, 1);
  const Matrix B = random_matrix(n, n, 2);
  Matrix C(n, n);
  const auto multiply = [&] {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, A.data(), n, B.data(), n, 0, C.data(), n);
    return C.view();
  };
  measure(state, multiply, [&](ConstMatrixView product) { return product_error(A, B, product); });
}
ORTHANT_BENCHMARK("dgemm", 4, dgemm, 2000);

enum class Routine { getrf, potrf };

void factorize(benchmark::State& state, Routine routine, int n) {
  const Matrix A = routine == Routine::potrf ? random_positive_definite(n) : random_matrix(n, n);
  const Vector b = random_vector(n);
  Matrix factors(n, n);
  BasicVector<int> pivots(n);
  const auto work = [&] {
    overwrite(A, factors);
    Vector x = b;
    if (routine == Routine::getrf) LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, factors.data(), n, pivots.data());
    if (routine == Routine::potrf) LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, factors.data(), n);
    return x;
  };
  measure(state, work, [&](Vector x) {
    if (routine == Routine::getrf)
      LAPACKE_dgetrs(LAPACK_COL_MAJOR, 'N', n, 1, factors.data(), n, pivots.data(), x.data(), n);
    if (routine == Routine::potrf) LAPACKE_dpotrs(LAPACK_COL_MAJOR, 'L', n, 1, factors.data(), n, x.data(), n);
    return backward_error(A, x, b);
  });
}
ORTHANT_BENCHMARK("dgetrf", 8, factorize, Routine::getrf, 2000);
ORTHANT_BENCHMARK("dpotrf", 12, factorize, Routine::potrf, 2000);

/// McCalpin's STREAM triad, on about as many bytes as the sparse product moves.
void triad(benchmark::State& state, Index n) {
  Vector a(n);
  const Vector b(n, 1);
  const Vector c(n, 2);
  const auto sweep = [&] {
#pragma omp parallel for simd
    for (Index i = 0; i < n; ++i) a[i] = b[i] + 3 * c[i];
    return a.view();
  };
  measure(state, sweep, [&](ConstVectorView result) { return relative_error(result, Vector(n, 7)); });
  state.counters["bytes"] = 24 * static_cast<double>(n);
}
ORTHANT_BENCHMARK("triad", 40, triad, 15'000'000);

/// STREAM copy.
void stream_copy(benchmark::State& state, Index n) {
  Vector a(n);
  const Vector b(n, 1);
  const auto sweep = [&] {
#pragma omp parallel for simd
    for (Index i = 0; i < n; ++i) a[i] = b[i];
    return a.view();
  };
  measure(state, sweep, [&](ConstVectorView result) { return relative_error(result, b); });
  state.counters["bytes"] = 16 * static_cast<double>(n);
}
ORTHANT_BENCHMARK("stream_copy", 56, stream_copy, 10'000'000);

void gesdd(benchmark::State& state, int n) {
  const Matrix A = noisy_low_rank(n);
  Matrix copy(n, n);
  Matrix U(n, n);
  Matrix Vt(n, n);
  Vector values(n);
  BasicVector<int> integers(8 * Index{n});
  const auto work = [&] {
    overwrite(A, copy);
    return lapack::with_workspace<double>(1, [&](double* space, int length) {
      return LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', n, n, copy.data(), n, values.data(), U.data(), n, Vt.data(), n,
                                 space, length, integers.data());
    });
  };
  measure(state, work, [&](int /*info*/) { return svd_error(A, U, values, transpose(Vt)); });
}
ORTHANT_BENCHMARK("dgesdd", 1, gesdd, 2000);

}  // namespace
}  // namespace orthant::bench
