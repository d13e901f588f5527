#include "orthant/iterative/preconditioners.hpp"

#include <thread>

#include "orthant/core/threads.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/allocations.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Matrix entries_of(const LinearOperator& M) {
  const Matrix identity = Matrix::identity(M.rows());
  Matrix dense(M.rows(), M.rows());
  for (Index j = 0; j < M.rows(); ++j) M.apply(identity.column(j), dense.column(j));
  return dense;
}

/// Of a solve whose answer is checked.
Index iterations(const SparseMatrix& A, const SolveOptions& options) {
  const Vector b = times(A, random_vector(A.rows(), 1));
  const auto [x, report] = solve(A, b, options);
  CHECK(relative_residual(A, x, b) <= 1e-8);
  return report.iterations;
}

Index cg_iterations(const SparseMatrix& A, const LinearOperator& M) {
  return iterations(A, {.method = SolveMethod::cg, .custom_preconditioner = M});
}
Index multigrid_iterations(const SparseMatrix& A, const PreconditionerOptions& options = {}) {
  return cg_iterations(A, as_operator(Multigrid(A, options)));
}

/// A plane truss of springs on a grid with diagonals, lightly held in place, and its three rigid motions.
std::pair<SparseMatrix, Matrix> truss(int side) {
  const Index nodes = Index{side} * side;
  std::vector<SparseEntry> stretches;
  Matrix rigid(2 * nodes, 3);
  Index spring = 0;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      const Index node = Index{i} * side + j;
      rigid(2 * node, 0) = rigid(2 * node + 1, 1) = 1;
      rigid(2 * node, 2) = -j;
      rigid(2 * node + 1, 2) = i;
      for (const auto& [di, dj] : {std::pair(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
        if (i + di >= side || j + dj >= side || j + dj < 0) continue;
        for (const auto& [end, sign] : {std::pair(node, -1.0), {node + Index{di} * side + dj, 1.0}}) {
          stretches.push_back({spring, 2 * end, sign * di});
          stretches.push_back({spring, 2 * end + 1, sign * dj});
        }
        ++spring;
      }
    }
  }
  const auto S = SparseMatrix::from_entries(spring, 2 * nodes, stretches);
  return {transpose(S) * S + 1e-6 * SparseMatrix::identity(2 * nodes), rigid};
}

}  // namespace

TEST_CASE("without fill, the product of the factors equals A on the pattern of A, and only there") {
  const SparseMatrix definite = gallery::jumping2d(5, 3);
  const SparseMatrix general = random_sparse(25, 25, 3, 1, 4);
  for (const auto& [A, M] : {std::pair(definite, incomplete_cholesky(definite)), {general, ilu0(general)}}) {
    const Matrix product = DenseLu(entries_of(M)).solve(Matrix::identity(25));
    for (Index i = 0; i < 25; ++i) {
      for (Index j = 0; j < 25; ++j) CHECK((A(i, j) == 0 || std::abs(product(i, j) - A(i, j)) < 1e-13));
    }
    CHECK(distance(product, A.to_dense()) > 0.01);
  }
}

TEST_CASE("incomplete Cholesky shifts past the breakdown on Kershaw's matrix") {
  const auto A = SparseMatrix::from_dense(Matrix{{3, -2, 0, 2}, {-2, 3, -2, 0}, {0, -2, 3, -2}, {2, 0, -2, 3}});
  CHECK(symmetric_eigenvalues(entries_of(incomplete_cholesky(A)), Triangle::lower)[0] > 0);
  CHECK(cg_iterations(A, incomplete_cholesky(A)) <= 4);
  CHECK_ERROR(incomplete_cholesky(-1 * A), not_positive_definite, "row 0");
  CHECK_ERROR(incomplete_cholesky(gallery::convection2d(3)), not_symmetric, "symmetric");
}

TEST_CASE("threshold ILU pivots, is exact when it drops nothing, and gains from a lower tolerance") {
  Matrix dense = random_matrix(12, 12, 1);
  for (Index i = 0; i < 12; ++i) dense(i, i) = 0;
  const auto hollow = SparseMatrix::from_dense(dense);
  CHECK(distance(times(dense, entries_of(ilut(hollow, {.drop_tolerance = 0}))), Matrix::identity(12)) < 1e-12);
  CHECK_ERROR(ilu0(hollow), singular, "use ilut");

  const SparseMatrix A = gallery::convection2d(40, 10);
  const auto with_tolerance = [&](double drop) {
    return iterations(A,
                      {.method = SolveMethod::gmres, .preconditioner = Preconditioner::ilut, .drop_tolerance = drop});
  };
  CHECK(2 * with_tolerance(1e-4) < with_tolerance(0.1));
}

TEST_CASE("the triangular solves give the same bits on any number of threads [threads]") {
  const SparseMatrix A = gallery::convection3d(34);
  const Vector b = random_vector(A.rows(), 1);
  const LinearOperator M = ilu0(A);
  const Vector shared = M * b;
  const std::jthread other([&] { CHECK(M * b == shared); });
  const ScopedThreads one(1);
  CHECK(M * b == shared);
  CHECK(2 * iterations(A, {.method = SolveMethod::bicgstab, .custom_preconditioner = M}) <
        iterations(A, {.method = SolveMethod::bicgstab, .preconditioner = Preconditioner::none}));
}

TEST_CASE("a triangular matrix is its own incomplete factorization, whatever the schedule of its rows") {
  for (const SparseMatrix& whole :
       {gallery::convection2d(700), gallery::poisson3d(34), random_sparse(40000, 40000, 5, 1, 9)}) {
    for (const bool is_lower : {true, false}) {
      SparseMatrix A = whole;
      for (Index i = 0; i < A.rows(); ++i) {
        for (Index k = A.row_offsets()[i]; k < A.row_offsets()[i + 1]; ++k) {
          if (is_lower ? A.column_indices()[k] > i : A.column_indices()[k] < i) A.values()[k] = 0;
        }
      }
      const Vector b = random_vector(A.rows(), 1);
      CHECK(backward_error(A, ilu0(A) * b, b) < 1e-15);
    }
  }
}

TEST_CASE("a multigrid cycle is symmetric and positive definite [threads]") {
  const SparseMatrix small = gallery::jumping2d(16);
  const Matrix cycle = entries_of(as_operator(Multigrid(small)));
  CHECK(distance(cycle, transposed(cycle)) < 1e-12);
  CHECK(symmetric_eigenvalues(cycle, Triangle::lower)[0] > 0);

  const SparseMatrix A = gallery::poisson3d(30);
  const LinearOperator M = as_operator(Multigrid(A));
  const Matrix pair = random_matrix(A.rows(), 2, 1);
  CHECK(times(transposed(pair), M * pair.column(0))[1] ==
        doctest::Approx(times(transposed(pair), M * pair.column(1))[0]).epsilon(1e-10));
}

TEST_CASE("multigrid iterations grow by less than half from 32^3 to 128^3, in twice the matrix's memory") {
  const SparseMatrix large = gallery::poisson3d(128);
  const Multigrid hierarchy(large);
  CHECK(2 * cg_iterations(large, as_operator(hierarchy)) < 3 * multigrid_iterations(gallery::poisson3d(32)));
  CHECK(hierarchy.bytes() <= 2 * (12 * large.nonzeros() + 8 * large.rows()));
  CHECK(hierarchy.level_sizes()[1] < large.rows() / 6);
}

TEST_CASE("multigrid copes with jumps, anisotropy, no boundary, and no coupling at all") {
  CHECK(multigrid_iterations(gallery::jumping3d(30, 1e6)) < 25);
  CHECK(multigrid_iterations(gallery::anisotropic2d(120)) < 25);
  const SparseMatrix held = gallery::poisson2d(60);
  CHECK(multigrid_iterations(held - SparseMatrix::from_diagonal(times(held, Vector(3600, 1)))) < 25);
  CHECK(multigrid_iterations(SparseMatrix::from_diagonal(graded_values(500, 1e6))) == 1);
  const SparseMatrix hollow(200, 200);
  CHECK_ERROR(Multigrid(hollow), singular, "A(0, 0) is zero");
}

TEST_CASE("rigid motions as the near-null space speed up elasticity") {
  const auto [A, rigid] = truss(50);
  const Index informed = multigrid_iterations(A, {.near_null_space = rigid.values(), .block_size = 2});
  CHECK(informed < 25);
  CHECK(2 * informed < multigrid_iterations(A));
  const SparseMatrix& matrix = A;
  CHECK_ERROR(Multigrid(matrix, {.block_size = 3}), size_mismatch, "block_size is 3");
}

TEST_CASE("a hierarchy takes new values, and its cycle allocates nothing") {
  const SparseMatrix first = gallery::poisson3d(20);
  const SparseMatrix second = 1e3 * gallery::jumping3d(20, 3);
  Multigrid hierarchy(first);
  const LinearOperator M = as_operator(hierarchy);
  hierarchy.refactor(second);
  CHECK(cg_iterations(second, M) <= multigrid_iterations(second) + 4);
  const SparseMatrix other = gallery::poisson2d(20);
  CHECK_ERROR(hierarchy.refactor(other), pattern_changed, "new Multigrid");

  const Vector b(8000, 1);
  Vector x(8000);
  CHECK(measure_heap([&] { M.apply(b, x); }).allocations == 0);
}
