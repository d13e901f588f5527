// Orthant's products and dense factorizations.
#include "measure.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/lu.hpp"

namespace orthant::bench {
namespace {

void gemm(benchmark::State& state, Index n) {
  const Matrix A = random_matrix(n, n, 1);
  const Matrix B = random_matrix(n, n, 2);
  Matrix C(n, n);
  const auto multiply = [&] {
    blas::gemm(1.0, A, B, 0.0, C);
    return C.view();
  };
  measure(state, multiply, [&](ConstMatrixView product) { return product_error(A, B, product); });
}
ORTHANT_BENCHMARK("gemm", 4, gemm, 2000);

void measure_factorization(benchmark::State& state, const Matrix& A, const auto& factorize) {
  const Vector b = random_vector(A.rows());
  measure(state, factorize, [&](const Factorization& factor) { return backward_error(A, factor.solve(b), b); });
}

void lu(benchmark::State& state, Index n) {
  const Matrix A = random_matrix(n, n);
  measure_factorization(state, A, [&] { return DenseLu(A); });
}
ORTHANT_BENCHMARK("lu", 8, lu, 2000);

void cholesky(benchmark::State& state, Index n) {
  const Matrix A = random_positive_definite(n);
  measure_factorization(state, A, [&] { return DenseCholesky(A, Triangle::lower); });
}
ORTHANT_BENCHMARK("cholesky", 12, cholesky, 2000);

void matrix_vector(benchmark::State& state, Index size) {
  const SparseMatrix A = gallery::poisson3d(size);
  const Vector x = random_vector(A.cols());
  Vector y(A.rows());
  const auto multiply = [&] {
    A.apply(x, y);
    return y.view();
  };
  measure(state, multiply, [&](ConstVectorView product) { return relative_error(product, times(A, x)); });
  // Each value, column index, offset, x and y once.
  state.counters["bytes"] = static_cast<double>(12 * A.nonzeros() + 24 * A.rows());
}
ORTHANT_BENCHMARK("matrix_vector", 40, matrix_vector, 150);

}  // namespace
}  // namespace orthant::bench
