#include "orthant/linear/least_squares.hpp"

#include <sstream>

#include "orthant/dense/lu.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/io/matrix_market.hpp"
#include "support/allocations.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Method = LeastSquaresMethod;
constexpr std::initializer_list<Method> rank_revealing{Method::automatic, Method::qr, Method::svd};
constexpr std::initializer_list<Method> all_methods{Method::automatic, Method::qr,   Method::svd,
                                                    Method::normal,    Method::lsqr, Method::lsmr};

/// Expects the same answer with A dense and sparse. Returns the dense report.
LeastSquaresReport check_both(const Matrix& A, const Vector& b, LeastSquaresOptions options, const Vector& expected,
                              double slack = 1e-11) {
  CAPTURE(static_cast<int>(options.method));
  if (options.method == Method::lsqr || options.method == Method::lsmr) options.tolerance = 1e-14;
  const auto dense = least_squares(A, b, options);
  const auto sparse = least_squares(SparseMatrix::from_dense(A), b, options);
  CHECK(dense.report.converged());
  CHECK(sparse.report.converged());
  CHECK(distance(dense.x, expected) <= slack);
  CHECK(distance(sparse.x, expected) <= slack);
  CHECK(dense.report.rank.value_or(-1) == sparse.report.rank.value_or(-1));
  return dense.report;
}

/// From the normal equations, for well-conditioned problems.
Vector ridge_solution(const Matrix& A, const Vector& b, const Vector& weights, double lambda) {
  Matrix weighted = transposed(A);
  for (Index i = 0; i < A.rows(); ++i) {
    for (double& entry : weighted.column(i)) entry *= weights[i];
  }
  Matrix gram = times(weighted, A);
  for (Index j = 0; j < A.cols(); ++j) gram(j, j) += lambda;
  return DenseLu(gram).solve(times(weighted, b));
}

Matrix scaled_by(double factor, Matrix A) {
  for (double& entry : A.values()) entry *= factor;
  return A;
}

}  // namespace

TEST_CASE("every method, tall and wide, with weights and lambda") {
  for (const Method method : all_methods) {
    check_both({{3, 4}}, {25}, {.method = method}, {3, 4});
    for (const Matrix& A : {random_matrix(30, 7, 1), random_matrix(6, 15, 2)}) {
      const Vector b = random_vector(A.rows(), 3);
      const Vector weights = graded_values(A.rows(), 10);
      check_both(A, b, {.method = method}, times(pseudoinverse(A), b));
      check_both(A, b, {.method = method, .weights = weights, .lambda = 0.3}, ridge_solution(A, b, weights, 0.3));
    }
  }
}

TEST_CASE("a deficient matrix gives its rank and the shortest solution, whatever the units of its columns") {
  for (const auto& [rows, cols] : {std::pair<Index, Index>(20, 8), {5, 9}, {7, 7}}) {
    Matrix A = times(random_matrix(rows, 3, 1), random_matrix(3, cols, 2));
    for (double& entry : A.column(1)) entry *= 100;
    const Vector b = random_vector(rows, 3);
    for (const Method method : rank_revealing) {
      const LeastSquaresReport report = check_both(A, b, {.method = method}, times(pseudoinverse(A), b));
      CHECK(report.rank.value_or(0) == 3);
      CHECK(report.warnings.at(0).find("rank 3") != std::string::npos);
    }
    CHECK_ERROR(least_squares(A, b, {.method = Method::normal}), not_positive_definite, "qr or svd");
  }
  for (const Method method : rank_revealing) {
    CHECK(check_both({{1, 0}, {0, 0x1p-70}, {0, 0}}, {1, 0x1p-70, 1}, {.method = method}, {1, 1}).rank.value_or(0) ==
          2);
  }
}

TEST_CASE("a dependence that no single pivot shows is found too") {
  // Unit upper triangular with -1 above the diagonal: its last singular value is about 2^-n.
  Matrix A = Matrix::identity(70);
  for (Index j = 0; j < 70; ++j) std::fill_n(&A(0, j), j, -1);
  const Vector b = random_vector(70, 1);
  const auto sparse = least_squares(SparseMatrix::from_dense(A), b, {.ordering = Ordering::natural});
  CHECK(sparse.report.rank.value_or(0) == 69);
  CHECK(distance(sparse.x, times(pseudoinverse(A), b)) < 1e-12);
}

TEST_CASE("truncation, and a path of lambdas from one SVD") {
  const Matrix A{{4, 0, 0}, {0, 2, 0}, {0, 0, 1e-3}, {0, 0, 0}};
  const Vector b{4, 4, 4, 3};
  check_both(A, b, {.rank = 2}, {1, 2, 0});
  check_both(A, b, {.rank_tolerance = 0.6}, {1, 0, 0});

  const Matrix M = random_matrix(20, 6, 1);
  const Vector y = random_vector(20, 2);
  const Vector lambdas{0, 0.1, 100};
  for (const TikhonovPath& path :
       {tikhonov_path(M, y, lambdas), tikhonov_path(SparseMatrix::from_dense(M), y, lambdas)}) {
    CHECK(path.report.converged());
    for (Index k = 0; k < 3; ++k) {
      const Vector x = ridge_solution(M, y, Vector(20, 1), lambdas[k]);
      CHECK(distance(path.x.column(k), x) < 1e-13);
      CHECK(path.solution_norms[k] == doctest::Approx(two_norm(x)));
      CHECK(path.residual_norms[k] ==
            doctest::Approx(relative_residual(SparseMatrix::from_dense(M), x, y) * two_norm(y)));
    }
  }
}

TEST_CASE("the report's sensitivities have their closed forms") {
  // x = (3, 4), |A x| = sqrt(916), |r| = 12, kappa = 10, eta = 50 / sqrt(916).
  const LeastSquaresReport report = check_both({{10, 0}, {0, 1}, {0, 0}}, {30, 4, 12}, {}, {3, 4});
  const double eta = 50 / std::sqrt(916);
  const double angle = std::atan(12 / std::sqrt(916));
  CHECK(report.residual_norm == doctest::Approx(12));
  CHECK(report.angle == doctest::Approx(angle));
  CHECK(report.condition_estimate.value_or(0) == doctest::Approx(10));
  CHECK(report.condition_a.value_or(0) == doctest::Approx(10 + 100 * std::tan(angle) / eta));
  CHECK(report.condition_b.value_or(0) == doctest::Approx(10 / (eta * std::cos(angle))));
  CHECK(report.error_bound.value_or(1) < 1e-13);
}

TEST_CASE("tall matrices: the fast route only where it is as accurate, and no copy of A [threads]") {
  // Whole entries and mirrored rows make b exact, and its large residual exactly orthogonal to the range of A.
  constexpr Index rows = 60000;
  for (const auto& [closeness, method] : {std::pair(100.0, "normal"), {1e9, "qr"}}) {
    Matrix A = random_matrix(rows, 20, 1);
    for (double& entry : A.values()) entry = std::round(10 * entry);
    for (Index i = 0; i < rows; ++i) A(i, 1) += A(i, 0) *= closeness;
    for (Index j = 0; j < 20; ++j) std::copy_n(&A(0, j), rows / 2, &A(rows / 2, j));
    Vector b = times(A, Vector(20, 1));
    for (Index i = 0; i < rows; ++i) b[i] += i < rows / 2 ? 1000 : -1000;

    LeastSquaresSolution answer;
    const HeapUse heap = measure_heap([&] { answer = least_squares(A, b, {.threads = 2}); });
    CHECK(answer.report.method == method);
    CHECK(distance(answer.x, Vector(20, 1)) < 1e-12);
    CHECK(heap.peak_bytes < A.values().size() * 8 / 4);
  }
}

TEST_CASE("several right-hand sides, an operator, and a polynomial") {
  const Matrix A = random_matrix(12, 4, 1);
  const Matrix B = random_matrix(12, 3, 2);
  const Matrix expected = times(pseudoinverse(A), B);
  CHECK(distance(least_squares(A, B).x, expected) < 1e-14);
  CHECK(distance(least_squares(SparseMatrix::from_dense(A), B).x, expected) < 1e-14);
  CHECK(distance(least_squares(as_operator(A), B).x, expected) < 1e-7);
  CHECK(distance(fit_polynomial(Vector{-1, 0, 1, 2}, Vector{6, 1, 2, 9}, 2).x, Vector{1, -2, 3}) < 1e-14);
}

TEST_CASE("the general solution") {
  const Matrix A{{1, 1, 0}, {2, 2, 0}};
  for (const GeneralSolution& all :
       {general_solution(A, Vector{2, 4}), general_solution(SparseMatrix::from_dense(A), Vector{2, 4})}) {
    CHECK(all.report.converged());
    CHECK(distance(all.x, Vector{1, 1, 0}) < 1e-15);
    CHECK(distance(times(A, all.null_space), Matrix(2, 2)) < 1e-15);
    CHECK(distance(times(transposed(all.null_space), all.null_space), Matrix::identity(2)) < 1e-15);
  }
  CHECK(general_solution(A, Vector{2, 5}).report.status == Status::primal_infeasible);
}

TEST_CASE("zero, empty, extreme and non-finite problems") {
  for (const Method method : {Method::automatic, Method::svd, Method::lsqr, Method::lsmr}) {
    check_both(Matrix(3, 2), {1, 2, 3}, {.method = method}, {0, 0}, 0);
    check_both(Matrix(0, 2), {}, {.method = method}, {0, 0}, 0);
    check_both(Matrix(2, 0), {1, 2}, {.method = method}, {}, 0);
    check_both({{1, 2}, {3, 4}, {5, 7}}, {0, 0, 0}, {.method = method}, {0, 0}, 0);
    for (const double scale : {1e-200, 1e200}) {
      check_both(scaled_by(scale, {{1, 0}, {0, 1}, {1, 1}}), {scale, 2 * scale, 3 * scale}, {.method = method}, {1, 2});
    }
  }
  for (Index k = 0; k < 9; ++k) {
    Matrix spoilt{{1, 4, 7}, {2, 5, 8}, {3, 6, 10}};
    spoilt.values()[k] = inf;
    for (const auto method : {LeastSquaresMethod::automatic, LeastSquaresMethod::qr, LeastSquaresMethod::svd})
      CHECK_ERROR(least_squares(spoilt, Vector(3, 1), {.method = method}), non_finite, "infinite");
  }
  CHECK_ERROR(least_squares(Matrix{{1}, {inf}}, Vector{1, 2}), non_finite, "A(1, 0) is infinite");
  CHECK_ERROR(least_squares(Matrix(2, 1), Vector{1, inf}), non_finite, "b[1]");
  CHECK_ERROR(least_squares(Matrix(2, 1), Vector(2), {.weights = Vector{1, -1}}), invalid_argument, "weights[1] is -1");
  CHECK_ERROR(least_squares(Matrix(2, 1), Vector(2), {.method = Method::qr, .rank = 1}), invalid_argument, "only svd");
}

TEST_CASE("NIST's linear sets reach their certified digits" * doctest::skip(no_data())) {
  std::istringstream table(read_file(data_path("nist/expected.tsv")));
  int sets = 0;
  for (std::string file, kind, unused, certified; std::getline(table, unused) && table >> file >> kind;) {
    Index rows = 0;
    Index cols = 0;
    table >> unused >> rows >> cols >> unused >> certified;
    if (kind != "linear") continue;
    CAPTURE(file);
    ++sets;
    std::istringstream text(read_file(data_path("nist/" + file)));
    for (int line = 0; line < 60; ++line) std::getline(text, unused);
    Matrix A(rows, cols, 1);
    Vector y(rows);
    for (Index i = 0; i < rows; ++i) {
      text >> y[i] >> A(i, std::min<Index>(1, cols - 1));
      for (Index j = 2; j < cols; ++j) A(i, j) = std::pow(A(i, 1), j);
      for (Index j = 2; j < cols && file == "Longley.dat"; ++j) text >> A(i, j);
    }
    for (const Method method : rank_revealing) {
      for (const Vector& x : {least_squares(A, y, {.method = method}).x,
                              least_squares(SparseMatrix::from_dense(A), y, {.method = method}).x}) {
        std::istringstream values(certified);
        for (Index j = 0; std::getline(values, unused, ','); ++j) {
          CHECK(std::abs(x[j] / std::stod(unused) - 1) < (file == "Filip.dat" ? 1e-7 : 1e-9));
        }
      }
    }
  }
  CHECK(sets == 7);
}

TEST_CASE("the public collection agrees dense and sparse" * doctest::skip(no_data())) {
  for (const std::string name : {"illc1033.mtx.gz", "well1850.mtx.gz", "lp_e226.mtx", "gent113.mtx", "Ragusa16.mtx"}) {
    CAPTURE(name);
    const Matrix A = read_matrix(data_path("matrices/" + name));
    const Vector b = name.ends_with(".gz") ? read_vector(data_path("matrices/" + name.substr(0, 8) + "_rhs1.mtx"))
                                           : random_vector(A.rows(), 1);
    const Vector expected = times(pseudoinverse(A), b);
    CHECK(check_both(A, b, {}, expected, 1e-11 * two_norm(expected)).rank.value_or(0) == rank(A));
  }
}
