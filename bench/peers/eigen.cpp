// Eigen, with OpenMP, and Spectra on top of it.
#include <Spectra/MatOp/SparseGenMatProd.h>
#include <Spectra/SymEigsSolver.h>

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>

#include "measure.hpp"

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

/// One step of refinement brings it to the accuracy that is asked of both sides.
void quasi_definite(benchmark::State& state, const char* name) {
  const SparseMatrix A = collection_matrix(name);
  const Vector b = random_vector(A.rows());
  const Eigen::SparseMatrix<double> matrix = to_eigen(A);
  const Eigen::VectorXd right_side = to_eigen(b);
  const auto work = [&]() -> Eigen::VectorXd {
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor(matrix);
    const Eigen::VectorXd x = factor.solve(right_side);
    return x + factor.solve(right_side - matrix * x);
  };
  measure(state, work, [&](const Eigen::VectorXd& x) { return backward_error(A, x, b); });
}
ORTHANT_BENCHMARK("sqd/cvxqp3_m", 10, quasi_definite, "sqd_cvxqp3_m_K10");
ORTHANT_BENCHMARK("sqd/liswet1", 10, quasi_definite, "sqd_liswet1_K10");
ORTHANT_BENCHMARK("sqd/stcqp1", 10, quasi_definite, "sqd_stcqp1_K10");

void spectra(benchmark::State& state, Index subspace, double tolerance) {
  const RowMatrix matrix = to_eigen(gallery::poisson3d(40));
  using Product = Spectra::SparseGenMatProd<double, Eigen::RowMajor>;
  const auto work = [&] {
    Product product(matrix);
    Spectra::SymEigsSolver<Product> solver(product, 10, subspace);
    solver.init();
    solver.compute(Spectra::SortRule::LargestAlge, 1000, tolerance);
    return std::pair(solver.eigenvalues(), solver.eigenvectors());
  };
  measure(state, work, [](const auto& pairs) { return poisson_eigen_error(40, pairs.first, pairs.second); });
}
ORTHANT_BENCHMARK("spectra_loose", 1, spectra, 40, 1e-8);
ORTHANT_BENCHMARK("spectra_tight", 1, spectra, 40, 1e-13);

}  // namespace
}  // namespace orthant::bench
