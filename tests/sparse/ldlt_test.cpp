#include "orthant/sparse/ldlt.hpp"

#include <numbers>

#include "orthant/core/threads.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/linear/kkt.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/factorization_check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// The eigenvalues of Poisson size^3 below `shift`, from their formula.
Index poisson_eigenvalues_below(Index size, double shift) {
  Index count = 0;
  for (Index p = 0; p < size * size * size; ++p) {
    double value = 0;
    for (const Index mode : {p % size, p / size % size, p / size / size}) {
      value += 2 - 2 * std::cos(std::numbers::pi * static_cast<double>(mode + 1) / static_cast<double>(size + 1));
    }
    count += value < shift ? 1 : 0;
  }
  return count;
}

/// The backward error of a Cholesky solve without refinement, where the largest dense block has order k. An entry of
/// the residual gathers k + 1 roundings from each of the factorization and the two substitutions, and one from this
/// test. With a dominant diagonal each is at most u |A| |x|, and independent ones add up as the root of their number
/// (Higham and Mary, A new approach to probabilistic rounding error analysis, 2019).
double unrefined_error_bound(Index block_order) {
  constexpr double unit_roundoff = std::numeric_limits<double>::epsilon() / 2;
  return std::sqrt(static_cast<double>(3 * (block_order + 1) + 1)) * unit_roundoff;
}

}  // namespace

TEST_CASE("both numeric phases solve without refinement, on any number of threads [threads]") {
  // The first has little fill and takes the scalar path. The second has supernodes wider than a panel.
  // The largest block is the separator that halves the grid: a point of the line, and a plane of the cube.
  for (const auto& [A, separator] : {std::pair{gallery::poisson1d(60000), 1}, {gallery::poisson3d(20), 20 * 20}}) {
    const double bound = unrefined_error_bound(separator);
    const Matrix B = random_matrix(A.rows(), 6, 1);
    for (const int threads : {1, 2, 3}) {
      const ScopedThreads setting(threads);
      SparseLdlt factor(A, {.kind = SymmetricKind::positive_definite});
      const Matrix X = factor.solve(B);
      CHECK(backward_error(A, X.column(5), B.column(5)) < bound);
      CHECK(backward_error(A, factor.solve(B.column(0)), B.column(0)) < bound);
      CHECK(factor.inertia() == Inertia{A.rows(), 0, 0});
      factor.refactor(A);
      CHECK(factor.solve(B) == X);
    }
  }
}

TEST_CASE("the inertia of a shifted Laplacian counts its eigenvalues below the shift [threads]") {
  for (const double shift : {0.5, 5.3, 6.01}) {
    const SparseMatrix A = gallery::poisson3d(14) - shift * SparseMatrix::identity(2744);
    const SparseLdlt factor(A);
    const Index below = poisson_eigenvalues_below(14, shift);
    CHECK(factor.inertia() == Inertia{2744 - below, below, 0});
    CHECK_FALSE(factor.uses_lu());
    const Vector b = random_vector(2744, 1);
    CHECK(backward_error(A, factor.solve(b), b) < 1e-15);
  }
}

TEST_CASE("a zero diagonal takes pivots of order 2, and none is replaced") {
  Matrix dense = random_symmetric(40, 1);
  for (Index i = 0; i < 40; ++i) dense(i, i) = 0;
  const SparseLdlt factor(SparseMatrix::from_dense(dense), {.max_refinements = 0});
  CHECK(factor.replaced_pivots() == 0);
  check_against_dense(factor, dense);
  const Vector values = symmetric_eigenvalues(dense);
  CHECK(factor.inertia().negative ==
        std::count_if(values.begin(), values.end(), [](double value) { return value < 0; }));
}

TEST_CASE("a saddle point with a zero block: signed regularisation, then refinement") {
  const SparseMatrix K = kkt_matrix(gallery::poisson2d(12), random_sparse(50, 144, 2, 1, 2));
  const Vector b = random_vector(194, 2);
  const SparseLdlt refined(K, {.kind = SymmetricKind::quasi_definite, .lu_fallback = false});
  CHECK(refined.replaced_pivots() > 0);
  CHECK(refined.inertia() == Inertia{144, 50, 0});
  CHECK(backward_error(K, refined.solve(b), b) < 1e-15);
  CHECK(backward_error(K, SparseLdlt(K, {.kind = SymmetricKind::quasi_definite, .max_refinements = 0}).solve(b), b) >
        1e-12);
  check_against_dense(SparseLdlt(K), K.to_dense());

  Vector signs(194, -1);
  std::fill_n(signs.begin(), 144, 1);
  CHECK(SparseLdlt(-1 * K, {.kind = SymmetricKind::quasi_definite,
                            .signs = SparseMatrix::from_diagonal(Vector(194, -1)) * signs})
            .inertia() == Inertia{50, 144, 0});
}

TEST_CASE("when refinement fails LU solves, and a singular matrix cannot hide") {
  const auto A = SparseMatrix::from_dense(Matrix{{1, 2}, {2, 1}});
  const SparseLdlt misled(A, {.kind = SymmetricKind::quasi_definite});
  CHECK(misled.uses_lu());
  check_against_dense(misled, A.to_dense());
  CHECK_ERROR(SparseLdlt(SparseMatrix::from_dense(Matrix{{1, 2}, {2, 4}})), singular, "singular");
  CHECK_ERROR(SparseLdlt(A, {.kind = SymmetricKind::positive_definite}), not_positive_definite, "pivot");
  CHECK_ERROR(SparseLdlt(gallery::convection2d(3)), not_symmetric, "symmetric");
  CHECK_ERROR(SparseLdlt(A, {.regularization = 0}), invalid_argument, "regularization is 0");
}

TEST_CASE("the symmetric matrices of the public collection" * doctest::skip(no_data())) {
  for (const CollectionMatrix& entry : matrix_collection()) {
    if (entry.kind != "symmetric" && entry.kind != "spd") continue;
    CAPTURE(entry.file);
    const SparseMatrix A = read_sparse_matrix(entry.path());
    const Vector b = times(A, Vector(A.cols(), 1));
    const SparseLdlt factor(A);
    CHECK(backward_error(A, factor.solve(b), b) <= 1e-14);
    if (entry.kind == "symmetric" && !entry.file.starts_with("sqd_")) continue;
    const Vector diagonal = A.diagonal();
    CHECK(factor.inertia().negative ==
          std::count_if(diagonal.begin(), diagonal.end(), [](double value) { return value < 0; }));
    CHECK_FALSE(factor.uses_lu());
  }
}
