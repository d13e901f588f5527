// Orthant on dense matrices.
#include "measure.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"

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

void dense_solve(benchmark::State& state, Index n) {
  const Matrix A = random_matrix(n, n);
  const Vector b = random_vector(n);
  measure(state, [&] { return solve(A, b).x; }, [&](const Vector& x) { return backward_error(A, x, b); });
}
ORTHANT_BENCHMARK("dense_solve", 2, dense_solve, 4000);

void tall_least_squares(benchmark::State& state, LeastSquaresMethod method) {
  const Matrix A = random_matrix(200000, 100);
  const Vector b = random_vector(A.rows());
  measure(
      state, [&] { return least_squares(A, b, {.method = method}).x; },
      [&](const Vector& x) { return least_squares_error(A, x, b); });
}
ORTHANT_BENCHMARK("least_squares", 4, tall_least_squares, LeastSquaresMethod::automatic);
ORTHANT_BENCHMARK("least_squares_qr", 4, tall_least_squares, LeastSquaresMethod::qr);

void thin_svd(benchmark::State& state, Index rows, Index cols) {
  const Matrix A = random_matrix(rows, cols);
  measure(
      state, [&] { return svd(A); },
      [&](const Svd<double>& parts) { return svd_error(A, parts.U, parts.values, parts.V); });
}
ORTHANT_BENCHMARK("thin_svd", 2, thin_svd, 50000, 200);

}  // namespace
}  // namespace orthant::bench
