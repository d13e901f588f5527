// OpenBLAS, LAPACK and CHOLMOD called directly, and the memory's own speed.
// A routine that overwrites its input gets a copy, made inside the timing as ours is, but into memory that is ready.
#include <cblas.h>
#include <cholmod.h>

#include "dense/lapack.hpp"
#include "measure.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::bench {
namespace {

void overwrite(const Matrix& from, Matrix& to) {
#pragma omp parallel for
  for (Index j = 0; j < from.cols(); ++j) std::copy_n(&from(0, j), from.rows(), &to(0, j));
}

void gemm(benchmark::State& state, int n) {
  const Matrix A = random_matrix(n, n, 1);
  const Matrix B = random_matrix(n, n, 2);
  Matrix C(n, n);
  const auto multiply = [&] {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, A.data(), n, B.data(), n, 0, C.data(), n);
    return C.view();
  };
  measure(state, multiply, [&](ConstMatrixView product) { return product_error(A, B, product); });
}
ORTHANT_BENCHMARK("gemm", 4, gemm, 2000);

enum class Routine { getrf, potrf, gesv };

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
    if (routine == Routine::gesv)
      LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, 1, factors.data(), n, pivots.data(), x.data(), n);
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
ORTHANT_BENCHMARK("dgesv", 2, factorize, Routine::gesv, 4000);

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

/// CHOLMOD with its defaults and its 32-bit interface.
class Cholmod {
 public:
  explicit Cholmod(const SparseMatrix& A) {
    cholmod_start(&common_);
    const auto n = static_cast<std::size_t>(A.rows());
    matrix_ = cholmod_allocate_sparse(n, n, static_cast<std::size_t>(A.nonzeros()), 1, 1, 1, CHOLMOD_REAL, &common_);
    std::transform(A.row_offsets().begin(), A.row_offsets().end(), static_cast<int*>(matrix_->p), blas_int);
    std::copy(A.column_indices().begin(), A.column_indices().end(), static_cast<int*>(matrix_->i));
    std::copy(A.values().begin(), A.values().end(), static_cast<double*>(matrix_->x));
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;
  ~Cholmod() {
    cholmod_free_factor(&factor_, &common_);
    cholmod_free_sparse(&matrix_, &common_);
    cholmod_finish(&common_);
  }

  void analyze() { factor_ = cholmod_analyze(matrix_, &common_); }
  int factorize() { return cholmod_factorize(matrix_, factor_, &common_); }

  Vector solve(const Vector& b) {
    cholmod_dense* right_side = cholmod_zeros(factor_->n, 1, CHOLMOD_REAL, &common_);
    std::copy(b.begin(), b.end(), static_cast<double*>(right_side->x));
    cholmod_dense* solution = cholmod_solve(CHOLMOD_A, factor_, right_side, &common_);
    Vector x(ConstVectorView(static_cast<double*>(solution->x), b.size()));
    cholmod_free_dense(&right_side, &common_);
    cholmod_free_dense(&solution, &common_);
    return x;
  }

 private:
  cholmod_common common_{};
  cholmod_sparse* matrix_ = nullptr;
  cholmod_factor* factor_ = nullptr;
};

void cholmod_whole(benchmark::State& state, Index size) {
  const SparseMatrix A = gallery::poisson3d(size);
  const Vector b = random_vector(A.rows());
  const auto work = [&] {
    Cholmod solver(A);
    solver.analyze();
    solver.factorize();
    return solver.solve(b);
  };
  measure(state, work, [&](const Vector& x) { return backward_error(A, x, b); });
}
ORTHANT_BENCHMARK("cholmod", 1, cholmod_whole, 40);

void cholmod_numeric(benchmark::State& state, const char* matrix, Index size) {
  const SparseMatrix A = gallery::generate(matrix, size);
  const Vector b = random_vector(A.rows());
  Cholmod solver(A);
  solver.analyze();
  solver.factorize();
  measure(
      state, [&] { return solver.factorize(); },
      [&](int /*succeeded*/) { return backward_error(A, solver.solve(b), b); });
}
ORTHANT_BENCHMARK("cholmod_2d", 5, cholmod_numeric, "poisson2d", 500);
ORTHANT_BENCHMARK("cholmod_3d", 3, cholmod_numeric, "poisson3d", 40);

void gels(benchmark::State& state, int m, int n) {
  const Matrix A = random_matrix(m, n);
  const Vector b = random_vector(m);
  Matrix copy(m, n);
  const auto work = [&] {
    overwrite(A, copy);
    Vector x = b;
    lapack::with_workspace<double>(1, [&](double* space, int length) {
      return LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', m, n, 1, copy.data(), m, x.data(), m, space, length);
    });
    return x;
  };
  measure(state, work, [&](const Vector& x) { return least_squares_error(A, x.segment(0, n), b); });
}
ORTHANT_BENCHMARK("dgels", 2, gels, 200000, 100);

void gesdd(benchmark::State& state, int m, int n) {
  const Matrix A = m == n ? noisy_low_rank(n) : random_matrix(m, n);
  Matrix copy(m, n);
  Matrix U(m, n);
  Matrix Vt(n, n);
  Vector values(n);
  BasicVector<int> integers(8 * Index{n});
  const auto work = [&] {
    overwrite(A, copy);
    return lapack::with_workspace<double>(1, [&](double* space, int length) {
      return LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', m, n, copy.data(), m, values.data(), U.data(), m, Vt.data(), n,
                                 space, length, integers.data());
    });
  };
  measure(state, work, [&](int /*info*/) { return svd_error(A, U, values, transpose(Vt)); });
}
ORTHANT_BENCHMARK("dgesdd", 2, gesdd, 50000, 200);
ORTHANT_BENCHMARK("dgesdd_square", 1, gesdd, 2000, 2000);

}  // namespace
}  // namespace orthant::bench
