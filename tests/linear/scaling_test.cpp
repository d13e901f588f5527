// Problems whose rows differ hugely in size, where a norm of the whole matrix says little.
#include <cmath>

#include "orthant/dense/cholesky.hpp"
#include "orthant/iterative/eigs.hpp"
#include "orthant/iterative/truncated_svd.hpp"
#include "orthant/linear/kkt.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/sparse/gallery.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

SparseMatrix with_penalty(const SparseMatrix& A, Index rows, double penalty) {
  SparseMatrix D = SparseMatrix::identity(A.rows());
  for (Index i = 0; i < A.rows(); ++i) D.values()[i] = i < rows ? penalty : 0;
  return A + D;
}

Vector wild_scale(Index size, double decades, std::uint64_t seed) {
  Vector scale = random_vector(size, seed);
  for (double& entry : scale) entry = std::pow(10, decades * entry);
  return scale;
}

Matrix scaled(Matrix A, ConstVectorView rows, ConstVectorView columns) {
  for (Index k = 0; k < A.values().size(); ++k) A.values()[k] *= rows[k % A.rows()] * columns[k / A.rows()];
  return A;
}

}  // namespace

TEST_CASE("penalty rows do not end the automatic iteration early") {
  const SparseMatrix A = with_penalty(gallery::poisson3d(56), Index{56} * 56, 1e20);
  const Vector expected = random_vector(A.rows(), 1);
  const auto [x, report] = solve(A, times(A, expected));
  CHECK(report.method == "cg");
  CHECK(distance(x, expected) < 1e-9);
}

TEST_CASE("eigenvalues beside penalty rows are right, or not called converged") {
  const double smallest = 4 - 2 * std::cos(M_PI / 21) - 2 * std::cos(M_PI / 20);
  for (const double penalty : {1e15, 1e20, 1e30}) {
    const SparseMatrix A = with_penalty(gallery::poisson2d(20), 20, penalty);
    const Eigenpairs sparse = eigs(A, {.count = 3, .which = Which::smallest});
    CHECK(sparse.report.converged());
    CHECK(std::abs(sparse.values[0] - smallest) < 1e-8);
    const Eigenpairs dense = eigs(A.to_dense(), {.count = 3, .which = Which::smallest});
    CHECK(dense.report.converged() == (std::abs(dense.values[0] - smallest) < 1e-5));
  }
}

TEST_CASE("a start that lacks the wanted vector does not hide it") {
  Matrix A(100, 100);
  Vector start(100);
  for (Index i = 0; i < 100; ++i) {
    A(i, i) = static_cast<double>(i);
    start[i] = i < 50 ? 1 : 0;
  }
  CHECK(std::abs(eigs(A, {.count = 1, .start = start}).values[0] - 99) < 1e-8);
  CHECK(std::abs(truncated_svd(A, {.count = 1, .start = start}).values[0] - 99) < 1e-8);
}

TEST_CASE("one large entry does not excuse asymmetry elsewhere") {
  const Matrix A{{1e15, 0, 0}, {0, 2, 1}, {0, -1, 2}};
  CHECK_ERROR(DenseCholesky<double>(A), not_symmetric, "symmetric");
  CHECK_ERROR(SparseLdlt(SparseMatrix::from_dense(A)), not_symmetric, "symmetric");
  CHECK(std::abs(eigs(A, {.count = 2, .which = Which::smallest}).imaginary_parts[0] - 1) < 1e-9);
}

TEST_CASE("the inertia of a badly scaled matrix survives replaced pivots") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Matrix B = random_matrix(30, 30, seed);
    for (Index k = 0; k < 900; ++k)
      B.values()[k] = (std::abs(B.values()[k]) < 0.1 ? 10 * B.values()[k] : 0) + (k % 31 == 0 ? 1 : 0);
    const Vector scale = wild_scale(60, 6, seed);
    const Inertia inertia =
        SparseLdlt(SparseMatrix::from_dense(scaled(kkt_matrix(Matrix(30, 30), B), scale, scale))).inertia();
    CHECK(inertia.positive == 30);
    CHECK(inertia.negative == 30);
  }
}

TEST_CASE("every KKT method copes with scaled variables and constraints") {
  const Vector of_x = wild_scale(20, 8, 1);
  const Matrix H = scaled(random_positive_definite(20, 2), of_x, of_x);
  const Matrix A = scaled(random_matrix(6, 20, 3), wild_scale(6, 8, 4), of_x);
  Vector expected(20);
  for (Index i = 0; i < 20; ++i) expected[i] = 1 / of_x[i];
  for (const KktMethod method :
       {KktMethod::ldlt, KktMethod::elimination, KktMethod::augmented, KktMethod::null_space}) {
    CAPTURE(static_cast<int>(method));
    Vector x = solve_kkt(SparseMatrix::from_dense(H), SparseMatrix::from_dense(A), times(H, expected),
                         times(A, expected), {.method = method})
                   .x;
    for (Index i = 0; i < 20; ++i) x[i] *= of_x[i];
    CHECK(distance(x, Vector(20, 1)) < 1e-8);
  }
}

TEST_CASE("a wide sparse fit with a tiny lambda agrees with the dense one") {
  const Matrix A = with_singular_values(4, 12, graded_values(4, 1e3), 1);
  const Vector b = random_vector(4, 2);
  for (const double lambda : {1e-8, 1e-14, 1e-40}) {
    const auto [x, report] = least_squares(SparseMatrix::from_dense(A), b, {.lambda = lambda});
    CHECK(report.converged());
    CHECK(distance(x, least_squares(A, b, {.lambda = lambda}).x) < 1e-8);
  }
}
