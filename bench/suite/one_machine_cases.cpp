#include "objectives.hpp"
#include "orthant/conic/quadratic_program.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/iterative/eigs.hpp"
#include "orthant/smooth/minimize.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "suite/cases.hpp"

namespace orthant::bench {
namespace {

Measurement gemm(const Setting& setting) {
  const Index n = setting.dimension(2000, 3);
  const Matrix A = random_matrix(n, n, 1);
  const Matrix B = random_matrix(n, n, 2);
  return setting.time(n, [&] { return A * B; }, [&](const Matrix& C) { return product_error(A, B, C); });
}

Measurement dense_solve(const Setting& setting) {
  const Index n = setting.dimension(4000, 3);
  const Matrix A = random_matrix(n, n);
  const Vector b = random_vector(n);
  return setting.time(
      n, [&] { return solve(A, b); }, [&](const Solution& found) { return backward_error(A, found.x, b); });
}

Measurement thin_svd(const Setting& setting) {
  const Matrix A = random_matrix(setting.dimension(50'000), 200);
  return setting.time(
      A.rows(), [&] { return svd(A); },
      [&](const Svd<double>& parts) { return svd_error(A, parts.U, parts.values, parts.V); });
}

Measurement matrix_vector(const Setting& setting) {
  const SparseMatrix A = gallery::poisson3d(setting.dimension(150, 3));
  const Vector x = random_vector(A.rows());
  const auto twenty_products = [&] {
    Vector y(A.rows());
    for (int k = 0; k < 20; ++k) A.apply(x, y);
    return y;
  };
  return setting.time(A.rows(), twenty_products, [&](const Vector& y) { return relative_error(y, times(A, x)); });
}

Measurement sparse_ldlt(const Setting& setting) {
  const SparseMatrix A = gallery::poisson3d(setting.dimension(40, 6));
  const Vector b = random_vector(A.rows());
  return setting.time(
      A.rows(), [&] { return SparseLdlt(A).solve(b); }, [&](const Vector& x) { return backward_error(A, x, b); });
}

Measurement solve_problem(const Setting& setting, const gallery::Problem& problem, const SolveOptions& options = {}) {
  return setting.time(
      problem.A.rows(), [&] { return solve(problem.A, problem.b, options); },
      [&](const Solution& found) { return relative_error(times(problem.A, found.x), problem.b); });
}

Measurement elasticity(const Setting& setting) {
  const auto solid = gallery::problem("elasticity_tetrahedra", setting.dimension(30, 3), {.shuffle = true});
  return solve_problem(setting, solid, {.near_null_space = solid.modes.values(), .block_size = solid.block_size});
}

Measurement stokes(const Setting& setting) {
  return solve_problem(setting, gallery::problem("stokes2d", setting.dimension(100, 3)));
}

Measurement wind(const Setting& setting) {
  return solve_problem(setting, gallery::problem("wind2d", setting.dimension(400, 3)));
}

Measurement eigenvalues(const Setting& setting) {
  const Index side = setting.dimension(40, 4);
  const SparseMatrix A = gallery::poisson3d(side);
  return setting.time(
      A.rows(), [&] { return eigs(A, {.count = 10}); },
      [&](const Eigenpairs& pairs) { return poisson_eigen_error(side, pairs.values, pairs.vectors); });
}

Measurement lbfgs(const Setting& setting) {
  const Vector start = rosenbrock_start(2 * setting.dimension(500'000));
  return setting.time(
      start.size(), [&] { return minimize({.value_and_gradient = rosenbrock}, start); },
      [](const Minimum& found) { return rosenbrock_error(found.x); });
}

/// Half of the rows are active at a planted optimum.
Measurement quadratic_program(const Setting& setting) {
  const Index side = setting.dimension(200, 3);
  const SparseMatrix Q = gallery::poisson2d(side) + SparseMatrix::identity(side * side);
  const SparseMatrix A = gallery::poisson1d(Q.rows()) + SparseMatrix::identity(Q.rows());
  const Vector optimum = random_vector(Q.rows());
  Vector multipliers(A.rows());
  QuadraticProgram program{.Q = Q, .c = times(Q, optimum), .A = A, .row_lower = times(A, optimum)};
  for (Index i = 0; i < A.rows(); ++i) i % 2 == 0 ? multipliers[i] = 1 : program.row_lower[i] -= 1;
  const Vector pull = times(A, multipliers);
  for (Index j = 0; j < Q.rows(); ++j) program.c[j] = pull[j] - program.c[j];
  return setting.time(
      Q.rows(), [&] { return optimize(program); },
      [&](const QpSolution& found) { return relative_error(found.x, optimum); });
}

}  // namespace

std::vector<Case> one_machine_cases() {
  return {{"gemm", "a dense product, n = 2000", 1e-12, gemm},
          {"dense_solve", "dense solve, n = 4000", 1e-13, dense_solve},
          {"svd", "thin SVD, 50000 x 200", 1e-11, thin_svd},
          {"matrix_vector", "20 sparse products, Poisson 150^3", 1e-14, matrix_vector},
          {"ldlt", "sparse LDL^T and a solve, Poisson 40^3", 1e-13, sparse_ldlt},
          {"elasticity", "a solid of tetrahedra, 30^3 cells, shuffled, with its rigid motions", 1e-7, elasticity},
          {"stokes", "Stokes flow in a cavity, 100^2 cells", 1e-7, stokes},
          {"wind", "convection and diffusion on triangles, 400^2 cells", 1e-7, wind},
          {"eigs", "10 largest eigenvalues, Poisson 40^3", 1e-7, eigenvalues},
          {"lbfgs", "L-BFGS, Rosenbrock, n = 10^6", 1e-5, lbfgs},
          {"qp", "a QP with 40000 variables and as many inequalities", 1e-5, quadratic_program}};
}

}  // namespace orthant::bench
