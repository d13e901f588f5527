// Unsymmetric matrices on which a small residual misleads.
#include <numbers>

#include "orthant/io/matrix_market.hpp"
#include "orthant/iterative/eigs.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

SparseMatrix banded_toeplitz(Index n, double below, double diagonal, double above) {
  std::vector<SparseEntry> entries;
  for (Index i = 0; i < n; ++i) {
    entries.push_back({i, i, diagonal});
    if (i > 0) entries.insert(entries.end(), {{i, i - 1, below}, {i - 1, i, above}});
  }
  return SparseMatrix::from_entries(n, n, entries);
}

void check_real_pair(const SparseMatrix& A, const Eigenpairs& pairs, double expected) {
  REQUIRE(to_string(pairs.report.status) == "converged");
  CHECK(std::hypot(pairs.values[0] - expected, pairs.imaginary_parts[0]) <= pairs.report.error_bounds[0]);
  CHECK(pairs.report.error_bounds[0] <= 1e-7 * std::abs(expected));
  Vector scaled(pairs.vectors.column(0));
  CHECK(two_norm(scaled) == doctest::Approx(1));
  for (double& entry : scaled) entry *= expected;
  CHECK(distance(times(A, pairs.vectors.column(0)), scaled) <= 1e-8 * std::abs(expected));
}

}  // namespace

TEST_CASE("a chain with a drift is balanced, however long it is") {
  for (const Index n : {100, 1500}) {
    const SparseMatrix A = banded_toeplitz(n, -1.5, 2, -0.5);
    const double reach = std::sqrt(3) * std::cos(std::numbers::pi / static_cast<double>(n + 1));
    check_real_pair(A, eigs(A, {.count = 1, .shift = 0}), 2 - reach);
    if (n == 100) check_real_pair(A, eigs(A, {.count = 1}), 2 + reach);
  }
}

TEST_CASE("the ends of the spectrum of a convection problem are real") {
  const SparseMatrix A = gallery::convection2d(100);
  const double peclet = gallery::default_velocity / 101;
  const double reach = 4 * std::sqrt(1 + peclet) * std::cos(std::numbers::pi / 101);
  check_real_pair(A, eigs(A, {.count = 1, .which = Which::smallest}), 4 + 2 * peclet - reach);
  check_real_pair(A, eigs(A, {.count = 1}), 4 + 2 * peclet + reach);
}

TEST_CASE("a nilpotent chain has the eigenvalue 0, or no digit") {
  const SparseMatrix A = banded_toeplitz(60, 0, 0, 1);
  const Eigenpairs exact = eigs(A, {.count = 1, .which = Which::magnitude});
  CHECK((exact.report.converged() && exact.values[0] == 0 && exact.imaginary_parts[0] == 0));
  const Eigenpairs named = eigs(A, {.count = 1, .which = Which::magnitude, .method = EigenMethod::krylov_schur});
  CHECK(to_string(named.report.status) == "inaccurate");
  CHECK(named.report.warnings.at(0).find("far from normal") != std::string::npos);
  CHECK(named.report.error_bounds[0] >= std::hypot(named.values[0], named.imaginary_parts[0]));
}

TEST_CASE("a critically damped pair keeps half of its digits") {
  const Eigenpairs pairs = eigs(Matrix{{0, 1}, {-1, -2}}, {.count = 2});
  CHECK(pairs.report.converged());
  CHECK(distance(pairs.values, Vector(2, -1)) <= pairs.report.error_bounds[0]);
  CHECK(pairs.report.error_bounds[0] < 1e-6);
}

TEST_CASE("an unstable mode among lightly damped ones is found") {
  const SparseMatrix A = read_sparse_matrix(case_path("unstable_mode.mtx"));
  for (const EigenMethod method : {EigenMethod::automatic, EigenMethod::krylov_schur}) {
    const Eigenpairs pairs = eigs(A, {.count = 1, .method = method});
    CHECK(pairs.report.converged());
    CHECK(pairs.values[0] == doctest::Approx(0.02).epsilon(1e-7));
  }
}

TEST_CASE("a symmetric matrix's bounds are its residuals") {
  const Eigenpairs pairs = eigs(gallery::poisson1d(200), {.count = 1});
  CHECK(pairs.report.error_bounds == pairs.residuals);
  CHECK(std::abs(pairs.values[0] - 2 - 2 * std::cos(std::numbers::pi / 201)) <= pairs.residuals[0] + 1e-14);
}
