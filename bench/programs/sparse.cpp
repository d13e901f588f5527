// Orthant on sparse matrices: products, factorizations and files.
#include "orthant/io/matrix_market.hpp"
#include "orthant/sparse/factorization.hpp"
#include "problems.hpp"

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

}  // namespace
}  // namespace orthant::bench
