// Eigen, with OpenMP.
#include <Eigen/IterativeLinearSolvers>

#include "problems.hpp"

namespace orthant::bench {
namespace {

using RowMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

RowMatrix to_eigen(const SparseMatrix& A) {
  const std::vector<int> offsets(A.row_offsets().begin(), A.row_offsets().end());
  return Eigen::Map<const RowMatrix>(A.rows(), A.cols(), A.nonzeros(), offsets.data(), A.column_indices().data(),
                                     A.values().data());
}

Eigen::VectorXd to_eigen(const Vector& x) { return Eigen::Map<const Eigen::VectorXd>(x.data(), x.size()); }

/// Row-major storage with both triangles is the form in which Eigen's product runs in parallel.
void cg(benchmark::State& state, Index size) {
  const SparseMatrix A = gallery::poisson3d(size);
  const Vector b = random_vector(A.rows());
  const RowMatrix matrix = to_eigen(A);
  const Eigen::VectorXd right_side = to_eigen(b);
  const auto work = [&]() -> Eigen::VectorXd {
    Eigen::ConjugateGradient<RowMatrix, Eigen::Lower | Eigen::Upper> solver(matrix);
    solver.setTolerance(1e-8);
    return solver.solve(right_side);
  };
  measure(state, work, [&](const Eigen::VectorXd& x) { return relative_error(times(A, x), b); });
}
ORTHANT_BENCHMARK("cg", 1, cg, 100);

}  // namespace
}  // namespace orthant::bench
