#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  const orthant::SparseMatrix A = orthant::gallery::poisson3d(30);
  const orthant::Vector b(A.rows(), 1.0);

  // A + I / 100, known only by its action, and preconditioned with multigrid for A.
  const orthant::LinearOperator shifted(A.rows(), A.cols(), [&](orthant::ConstVectorView v, orthant::VectorView y) {
    A.apply(v, y);
    orthant::blas::axpy(0.01, v, y);
  });
  const orthant::Multigrid multigrid(A);

  const auto [x, report] = orthant::solve(
      shifted, b,
      {.method = orthant::SolveMethod::cg, .tolerance = 1e-10, .custom_preconditioner = as_operator(multigrid)});
  std::cout << report.iterations << " iterations, residual " << report.relative_residual << '\n';
  return report.converged() && report.iterations < 20 ? 0 : 1;
}
