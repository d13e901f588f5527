// Orthant on sparse matrices: products, factorizations and files.
#include "measure.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/sparse/ldlt.hpp"

namespace orthant::bench {
namespace {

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

void sparse_cholesky(benchmark::State& state, Index size) {
  const SparseMatrix A = gallery::poisson3d(size);
  const Vector b = random_vector(A.rows());
  measure(state, [&] { return SparseCholesky(A).solve(b); }, [&](const Vector& x) { return backward_error(A, x, b); });
}
ORTHANT_BENCHMARK("sparse_cholesky", 1, sparse_cholesky, 40);

void read_file(benchmark::State& state, const char* name) {
  const std::string path = input_file(name);
  const auto error_of_sum = [&](const SparseMatrix& A) {
    const Vector row_sums = times(A, Vector(A.cols(), 1));
    return relative_error(row_sums, read_vector(path + ".sums"));
  };
  measure(state, [&] { return read_sparse_matrix(path); }, error_of_sum);
}
ORTHANT_BENCHMARK("read", 1, read_file, "scattered.mtx");

void ldlt_numeric(benchmark::State& state, const char* matrix, Index size) {
  const SparseMatrix A = gallery::generate(matrix, size);
  const Vector b = random_vector(A.rows());
  SparseLdlt factor(A);
  const auto refactor = [&] {
    factor.refactor(A);
    return &factor;
  };
  measure(state, refactor, [&](const SparseLdlt* done) { return backward_error(A, done->solve(b), b); });
}
ORTHANT_BENCHMARK("ldlt_2d", 5, ldlt_numeric, "poisson2d", 500);
ORTHANT_BENCHMARK("ldlt_3d", 3, ldlt_numeric, "poisson3d", 40);

void quasi_definite(benchmark::State& state, const char* name) {
  const SparseMatrix A = collection_matrix(name);
  const Vector b = random_vector(A.rows());
  measure(state, [&] { return SparseLdlt(A).solve(b); }, [&](const Vector& x) { return backward_error(A, x, b); });
}
ORTHANT_BENCHMARK("sqd/cvxqp3_m", 10, quasi_definite, "sqd_cvxqp3_m_K10");
ORTHANT_BENCHMARK("sqd/liswet1", 10, quasi_definite, "sqd_liswet1_K10");
ORTHANT_BENCHMARK("sqd/stcqp1", 10, quasi_definite, "sqd_stcqp1_K10");

}  // namespace
}  // namespace orthant::bench
