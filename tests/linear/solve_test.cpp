#include "orthant/linear/solve.hpp"

#include "orthant/dense/norms.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// Solves with A dense and sparse, and expects the same method and a right answer from both.
void check_method(const Matrix& A, const std::string& method, const SolveOptions& options = {}) {
  CAPTURE(method);
  const Vector b = random_vector(A.rows(), 9);
  for (const auto& [x, report] : {solve(A, b, options), solve(SparseMatrix::from_dense(A), b, options)}) {
    CHECK(report.method == method);
    CHECK(report.converged());
    CHECK(report.warnings.empty());
    CHECK(backward_error(A, x, b) <= 1e-15);
  }
}

}  // namespace

TEST_CASE("solve recognises the structure") {
  check_method({{2, 0}, {0, -3}}, "diagonal");
  check_method({{2, 0, 0}, {1, 3, 0}, {4, 5, 6}}, "triangular");
  check_method({{2, 1, 4}, {0, 3, 5}, {0, 0, 6}}, "triangular");
  check_method(random_positive_definite(20, 1), "cholesky");
  check_method(gallery::poisson1d(30).to_dense(), "tridiagonal");
  check_method((gallery::poisson1d(30) * gallery::poisson1d(30)).to_dense(), "banded");
  check_method(
      (gallery::poisson1d(30) * SparseMatrix::from_diagonal(random_vector(30, 1)) * gallery::poisson1d(30)).to_dense(),
      "banded");
  check_method({{1, 2}, {2, 1}}, "ldlt");
  check_method(random_symmetric(20, 2), "ldlt");
  check_method(random_matrix(20, 20, 3), "lu");
}

TEST_CASE("a named method is used or refused, never replaced") {
  const Matrix definite = random_positive_definite(8, 1);
  check_method(definite, "lu", {.method = SolveMethod::lu});
  check_method(definite, "ldlt", {.method = SolveMethod::ldlt});
  check_method(definite, "qr", {.method = SolveMethod::qr});
  const Vector b{1, 1};
  CHECK_ERROR(solve(Matrix{{1, 2}, {2, 1}}, b, {.method = SolveMethod::cholesky}), not_positive_definite, "pivot");
  CHECK_ERROR(solve(Matrix{{3, 2}, {1, 3}}, b, {.method = SolveMethod::cholesky}), not_symmetric, "A(1, 0)");
  CHECK_ERROR(solve(Matrix{{3, 2}, {1, 3}}, b, {.method = SolveMethod::triangular}), invalid_argument, "1 below");
}

TEST_CASE("the report's measures are the true ones") {
  const Matrix A{{1, 2, 0}, {0, 1, 0}, {0, 0, 1e-3}};
  for (const auto& answer : {solve(A, Vector{1, 2, 3}), solve(SparseMatrix::from_dense(A), Vector{1, 2, 3})}) {
    CHECK(answer.report.condition_estimate.value_or(0) == doctest::Approx(3000));
  }
  // The inverse of the Hilbert matrix of order 4 has whole entries; its largest column sum is 13620.
  CHECK(solve(hilbert(4), Vector(4, 1)).report.condition_estimate.value_or(0) == doctest::Approx(13620 * 25.0 / 12));
  CHECK(distance(solve(hilbert(4), Vector(4, 1)).x, Vector{-4, 60, -180, 140}) < 1e-9);
}

TEST_CASE("the scale of rows and columns costs no accuracy and draws no warning") {
  for (const Index n : {30, 820}) {
    Matrix A = random_matrix(n, n, 1);
    const Vector rows = random_vector(n, 2);
    const Vector columns = random_vector(n, 3);
    Vector expected(n);
    for (Index j = 0; j < n; ++j) {
      expected[j] = std::pow(10, -3 * columns[j]);
      for (Index i = 0; i < n; ++i) A(i, j) *= std::pow(10, 100 * rows[i]) / expected[j];
    }
    auto [x, report] = solve(A, times(A, expected));
    CHECK(report.converged());
    CHECK(report.warnings.empty());
    for (Index j = 0; j < n; ++j) x[j] /= expected[j];
    CHECK(distance(x, Vector(n, 1)) < 1e-9);
  }
}

TEST_CASE("a large dense system is factorized in single precision only where that reaches double [threads]") {
  constexpr Index n = 820;
  const Vector b = random_vector(n, 1);
  for (const Matrix& A : {random_matrix(n, n, 2), random_positive_definite(n, 3), random_symmetric(n, 4)}) {
    const auto [x, report] = solve(A, b);
    CHECK(report.mixed_precision);
    CHECK(backward_error(A, x, b) < 1e-15);
    const auto plain = solve(A, b, {.mixed_precision = false});
    CHECK_FALSE(plain.report.mixed_precision);
    CHECK(report.condition_estimate.value_or(0) ==
          doctest::Approx(plain.report.condition_estimate.value_or(1)).epsilon(0.05));
  }
  const Matrix hard = with_singular_values(n, n, graded_values(n, 1e12), 5);
  const auto [x, report] = solve(hard, b);
  CHECK_FALSE(report.mixed_precision);
  CHECK(backward_error(hard, x, b) < 1e-15);
}

TEST_CASE("singular to working precision: a warning, and converged only if A x is b") {
  for (const Index n : {12, 820}) {
    Vector values(n, 1);
    values[n - 1] = 0;
    const Matrix A = with_singular_values(n, n, values, 1);
    const auto consistent = solve(A, times(A, Vector(n, 1)));
    CHECK(consistent.report.converged());
    REQUIRE(consistent.report.warnings.size() == 1);
    CHECK(consistent.report.warnings[0].find("no digit") != std::string::npos);
    CHECK(solve(A, random_vector(n, 2)).report.status == Status::inaccurate);
  }
  CHECK(solve(hilbert(9), Vector(9, 1)).report.warnings.empty());
  CHECK_FALSE(solve(hilbert(14), Vector(14, 1)).report.warnings.empty());
}

TEST_CASE("Wilkinson's matrix, on which LU's entries double at each step, is still solved") {
  constexpr Index n = 150;
  Matrix A = Matrix::identity(n);
  for (Index i = 0; i < n; ++i) {
    A(i, n - 1) = 1;
    for (Index j = 0; j < i; ++j) A(i, j) = -1;
  }
  const Vector b = random_vector(n, 1);
  const auto [x, report] = solve(A, b);
  CHECK(report.method == "qr");
  CHECK(backward_error(A, x, b) < 1e-15);
  CHECK(solve(A, b, {.method = SolveMethod::lu}).report.status == Status::inaccurate);
}

TEST_CASE("auto iterates where the fill would be large, to the same backward error") {
  for (const auto& [A, method] : {std::pair(gallery::poisson3d(50), "cg"), {gallery::convection3d(46), "gmres"}}) {
    const Vector b = random_vector(A.rows(), 1);
    const auto [x, report] = solve(A, b);
    CHECK(report.method == method);
    CHECK(report.converged());
    CHECK(backward_error(A, x, b) <= 1e-14);
  }
  const SparseMatrix plane = gallery::poisson2d(250);
  CHECK(solve(plane, Vector(plane.rows(), 1)).report.method == "cholesky");
}

TEST_CASE("auto falls back when its iteration fails, and says so") {
  // A random graph fills in completely, and ILU cannot cope with a diagonal this weak.
  const SparseMatrix A = random_sparse(4800, 4800, 30, 1, 1e-3);
  const Vector b = random_vector(A.rows(), 2);
  const auto [x, report] = solve(A, b);
  CHECK(report.method == "lu");
  CHECK(report.warnings.at(0).find("was tried") != std::string::npos);
  CHECK(backward_error(A, x, b) <= 1e-14);
}

TEST_CASE("several right-hand sides, a zero one among them") {
  const SparseMatrix A = gallery::convection2d(6);
  Matrix B = random_matrix(36, 6, 1);
  std::fill_n(B.data(), 36, 0);
  for (const auto& [X, report] : {solve(A, B), solve(A.to_dense(), B)}) {
    CHECK(report.converged());
    for (Index j = 0; j < 6; ++j) CHECK(backward_error(A, X.column(j), B.column(j)) < 1e-15);
  }
  CHECK(solve(A, Matrix(36, 0)).x.rows() == 36);
}

TEST_CASE("bad systems get a clear error, and empty ones an empty answer") {
  const auto check_both = [](const Matrix& A, const Vector& b, ErrorCode code, const char* words) {
    CHECK(unexpected_outcome([&] { static_cast<void>(solve(A, b)); }, code, words).empty());
    CHECK(unexpected_outcome([&] { static_cast<void>(solve(SparseMatrix::from_dense(A), b)); }, code, words).empty());
  };
  check_both({{1, 2}, {2, 4}}, {1, 0}, ErrorCode::singular, "singular");
  check_both({{1, 2}, {3, 6}}, {1, 0}, ErrorCode::singular, "singular");
  check_both(Matrix(2, 2), {1, 0}, ErrorCode::singular, "A(0, 0) is zero");
  check_both({{1, inf}, {2, 4}}, {1, 0}, ErrorCode::non_finite, "A(0, 1) is infinite");
  check_both({{1, 2}, {3, 4}}, {1, not_a_number}, ErrorCode::non_finite, "b[1] is NaN");
  check_both({{1, 2}, {3, 4}}, {1, 2, 3}, ErrorCode::size_mismatch, "b has 3 entries, but A has 2 rows");
  check_both(Matrix(2, 3), {1, 2}, ErrorCode::size_mismatch, "square");
  CHECK_ERROR(solve(hilbert(2), Vector(2), {.tolerance = -1}), invalid_argument, "tolerance is -1");

  CHECK(solve(Matrix(), Vector()).report.converged());
  CHECK(solve(SparseMatrix(), Vector()).report.converged());
  CHECK(solve(Matrix{{1e-300}}, Vector{1e300}).report.status == Status::non_finite);
  CHECK(distance(solve(Matrix{{1e308, 1e308}, {-1e308, 1e308}}, Vector{1e308, 0}).x, Vector{0.5, 0.5}) < 1e-15);
}

TEST_CASE("the public collection: backward error 1e-14, and no false claim on a singular matrix" *
          doctest::skip(no_data())) {
  for (const CollectionMatrix& entry : matrix_collection()) {
    if (entry.kind == "rectangular" || entry.kind == "complex") continue;
    CAPTURE(entry.file);
    const SparseMatrix A = read_sparse_matrix(entry.path());
    for (const Vector& b : {times(A, Vector(A.cols(), 1)), random_vector(A.rows(), 1)}) {
      if (entry.kind == "singular") {
        CHECK_ERROR(solve(A, b), singular, "singular");
        continue;
      }
      const auto [x, report] = solve(A, b);
      CHECK(report.converged());
      CHECK((report.method == "cholesky") == (entry.kind == "spd"));
      CHECK(backward_error(A, x, b) <= 1e-14);
    }
  }
}

TEST_CASE("an ordering that the method cannot use draws a warning") {
  const SparseMatrix A = gallery::poisson2d(10);
  CHECK(solve(A, Vector(100, 1), {.method = SolveMethod::cg, .ordering = Ordering::amd}).report.warnings.size() == 1);
  CHECK(solve(A, Vector(100, 1), {.method = SolveMethod::cholesky, .ordering = Ordering::amd}).report.warnings.empty());
}

TEST_CASE("tiny systems agree with the general path, to which the awkward ones are left") {
  for (Index n = 2; n <= 8; ++n) {
    for (const Matrix& A :
         {random_matrix(n, n, 1), random_positive_definite(n, 2), random_symmetric(n, 3), hilbert(n)}) {
      const Vector b = random_vector(n, 4);
      const auto [x, report] = solve(A, b);
      const SolveReport general = solve(A, Matrix(n, 2, 1.0)).report;
      CHECK((report.converged() && report.method == general.method && backward_error(A, x, b) < 1e-15));
      const double exact = norm(A, MatrixNorm::one) * norm(solve(A, Matrix::identity(n)).x, MatrixNorm::one);
      CHECK(report.condition_estimate >= 0.999 * general.condition_estimate.value_or(inf));
      CHECK(report.condition_estimate <= 1.001 * exact);
    }
  }
  CHECK(distance(solve(Matrix{{1, 1e20}, {1, 1}}, Vector{1e20, 2}).x, Vector{1, 1}) < 1e-15);
  CHECK_ERROR(solve(Matrix{{1, 2}, {3, not_a_number}}, Vector{1, 1}), non_finite, "A");
}
