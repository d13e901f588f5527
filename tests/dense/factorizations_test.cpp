#include <thread>
#include <vector>

#include "orthant/core/threads.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/dense/qr.hpp"
#include "plain.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

double one_norm(const Plain& A) {
  double largest = 0;
  for (Index j = 0; j < A.entries.cols(); ++j) {
    double sum = 0;
    for (const Complex entry : A.entries.column(j)) sum += std::abs(entry);
    largest = std::max(largest, sum);
  }
  return largest;
}

/// By expansion along the first column.
Complex determinant_of(const Plain& A, IndexVector rows) {
  const Index column = A.entries.cols() - rows.size();
  Complex sum = rows.empty() ? 1 : 0;
  for (Index i = 0; i < rows.size(); ++i) {
    std::swap(rows[0], rows[i]);
    const Complex minor = determinant_of(A, IndexVector(rows.segment(1, rows.size() - 1)));
    sum += (i % 2 == 0 ? 1.0 : -1.0) * A.entries(rows[0], column) * minor;
  }
  return sum;
}

template <Scalar T>
void check_interface(const BasicFactorization<T>& factor, const Plain& A) {
  const auto inverse = factor.solve(BasicMatrix<T>::identity(5));
  const double condition = one_norm(A) * one_norm(inverse);
  CHECK(gap(A * inverse, Plain::identity(5)) < tolerance<T>);
  CHECK(factor.condition_estimate() <= condition * (1 + tolerance<T>));
  CHECK(factor.condition_estimate() >= condition / 3);

  const auto b = sample<T>(5, 7);
  for (const Transpose transpose : all_transposes) {
    CHECK(gap(A.op(transpose) * factor.solve(b, transpose), b) < tolerance<T>);
  }
  const auto [log_abs, sign] = factor.log_determinant();
  const Complex ratio = Complex(sign) * std::exp(double{log_abs}) / determinant_of(A, {0, 1, 2, 3, 4});
  CHECK(std::abs(ratio - 1.0) < tolerance<T>);
}

}  // namespace

TEST_CASE_TEMPLATE("every factorization solves, and knows its determinant and condition", T, ALL_SCALARS) {
  const auto general = sample<T>(5, 5, 1);
  const auto definite = sample_hermitian<T>(5, 2, 4);
  auto indefinite = sample_hermitian<T>(5, 3);
  for (Index i = 0; i < 5; ++i) indefinite(i, i) = 0;  // forces 2 x 2 pivots

  check_interface<T>(DenseLu(general), general);
  check_interface<T>(DenseQr(general), general);
  check_interface<T>(DenseQr(general, Pivoting::columns), general);
  check_interface<T>(DenseCholesky(definite), definite);
  check_interface<T>(DenseLdlt(indefinite), indefinite);
  for (const Triangle triangle : both_triangles) {
    check_interface<T>(DenseCholesky(Plain(definite).triangle(triangle).as<T>(), triangle), definite);
    const auto half = Plain(indefinite).triangle(triangle).as<T>();
    check_interface<T>(DenseLdlt(half, triangle), indefinite);
  }
}

TEST_CASE_TEMPLATE("the factors multiply back to the matrix", T, ALL_SCALARS) {
  const auto A = sample<T>(6, 6, 1);
  const DenseLu lu(A);
  CHECK(gap(Plain(lu.lower()) * lu.upper(), Plain(A).rows_in(lu.row_order())) < tolerance<T>);

  for (const auto& M : {sample<T>(40, 35, 2), sample<T>(3, 7, 3)}) {
    for (const Pivoting pivoting : {Pivoting::none, Pivoting::columns}) {
      const DenseQr qr(M, pivoting);
      for (const Extent extent : {Extent::thin, Extent::full}) {
        const Plain Q = qr.q(extent);
        CHECK(gap(Q.adjoint() * Q, Plain::identity(Q.entries.cols())) < tolerance<T>);
        CHECK(gap((Q * qr.r(extent)).adjoint(), Plain(M).adjoint().rows_in(qr.column_order())) < tolerance<T>);
      }
    }
  }
}

TEST_CASE_TEMPLATE("QR solves tall and transposed problems", T, ALL_SCALARS) {
  const auto A = sample<T>(9, 4, 1);
  const DenseQr qr(A, Pivoting::columns);
  const auto b = sample<T>(9, 2);
  CHECK(gap(Plain(A).adjoint() * A * qr.solve_least_squares(b), Plain(A).adjoint() * b) < tolerance<T>);
  // The shortest solution of A^H x = c is the one in the range of A.
  const Plain in_range = Plain(A) * sample<T>(4, 3);
  CHECK(gap(qr.solve_least_squares((Plain(A).adjoint() * in_range).as<T>(), Transpose::conjugate), in_range) <
        tolerance<T>);
  CHECK(qr.condition_estimate() == doctest::Approx(DenseLu(qr.r()).condition_estimate()).epsilon(1e-4));
  CHECK(DenseQr((Plain(A) * Plain(sample<T>(4, 8, 4))).as<T>(), Pivoting::columns).rank() == 4);
}

TEST_CASE_TEMPLATE("Cholesky follows rank-one changes", T, ALL_SCALARS) {
  const auto A = sample_hermitian<T>(5, 1, 4);
  const auto x = sample<T>(5, 2);
  DenseCholesky factor(A);
  factor.update(x);
  const Plain updated = Plain(A) + Plain(x) * Plain(x).adjoint();
  CHECK(gap(factor.lower(), DenseCholesky(updated.as<T>()).lower()) < tolerance<T>);
  check_interface<T>(factor, updated);

  factor.downdate(x);
  CHECK_ERROR(factor.downdate(BasicVector<T>(5, 10)), not_positive_definite, "must be below 1");
  CHECK(gap(Plain(factor.lower()) * Plain(factor.lower()).adjoint(), A) < tolerance<T>);
}

TEST_CASE("LDL^T counts eigenvalues, also of a singular matrix") {
  CHECK(DenseLdlt(Matrix{{0, 1, 0}, {1, 0, 0}, {0, 0, -2}}).inertia() == Inertia{1, 2, 0});
  const DenseLdlt singular(Matrix{{1, 1}, {1, 1}});
  CHECK(singular.inertia() == Inertia{1, 0, 1});
  CHECK(singular.condition_estimate() == inf);
  CHECK_ERROR(singular.solve(Vector{1, 2}), singular, "zero");
}

TEST_CASE("large factorizations solve one and several right-hand sides [threads]") {
  const Matrix A = random_matrix(600, 600, 1);
  const Matrix S = random_positive_definite(600, 2);
  const auto check = [](const Factorization& factor, const Matrix& M) {
    for (const Index count : {1, 2, 6}) {
      const Matrix B = random_matrix(600, count, 3);
      const Index last = count - 1;
      CHECK(backward_error(M, factor.solve(B).column(last), B.column(last)) < 1e-14);
      CHECK(backward_error(transposed(M), factor.solve(B, Transpose::yes).column(last), B.column(last)) < 1e-14);
    }
  };
  check(DenseLu(A), A);
  check(DenseQr(A), A);
  check(DenseCholesky(S), S);
  check(DenseLdlt(S), S);
}

TEST_CASE("threads factorize apart and solve together [threads]") {
  const Matrix shared_matrix{{4, 1}, {1, 3}};
  const DenseCholesky cholesky(shared_matrix);
  const DenseLu lu(shared_matrix);
  const DenseQr qr(shared_matrix);
  const Matrix large = random_matrix(200, 200, 1);
  const auto work = [&](int t) {
    const ScopedThreads own_count(t);
    const Matrix A{{4.0 * t, 1.0 * t}, {1.0 * t, 3.0 * t}};
    double worst = 0;
    const auto record = [&](const Factorization& factor, double scale) {
      worst = std::max(worst, distance(factor.solve(Vector{6 * scale, 7 * scale}), Vector{1, 2}));
    };
    for (int round = 0; round < 100; ++round) {
      record(DenseCholesky(A), t);
      record(DenseLu(A), t);
      record(DenseQr(A), t);
      for (const Factorization* factor : std::initializer_list<const Factorization*>{&cholesky, &lu, &qr})
        record(*factor, 1);
    }
    CHECK(worst < 1e-14);
    CHECK(backward_error(large, DenseLu(large).solve(large.column(0)), large.column(0)) < 1e-14);
  };
  std::vector<std::jthread> threads;
  threads.reserve(4);
  for (int t = 1; t <= 4; ++t) threads.emplace_back(work, t);
}

TEST_CASE("factorizations refuse what they cannot do") {
  CHECK_ERROR(DenseLu(Matrix{{1, 2}, {2, 4}}), singular, "column 1");
  CHECK_ERROR(DenseLu(Matrix(2, 3)), size_mismatch, "A is 2 x 3");
  CHECK_ERROR(DenseLu(Matrix{{1e308, 1e308}, {-1e308, 1e308}}), non_finite, "overflowed");
  CHECK_ERROR(DenseQr(Matrix{{1, inf}, {2, 4}}), non_finite, "A(0, 1) is infinite");
  CHECK_ERROR(DenseCholesky(Matrix{{1, 2}, {2, 1}}), not_positive_definite, "row 1");
  CHECK_ERROR(DenseCholesky(Matrix{{2, 1}, {0, 2}}), not_symmetric, "A(1, 0)");
  CHECK_ERROR(DenseLdlt(Matrix{{2, not_a_number}, {0, 2}}), non_finite, "A(0, 1) is NaN");
  CHECK_ERROR(DenseLu(Matrix::identity(2)).solve(Vector{1, inf}), non_finite, "b[1]");
  CHECK_ERROR(DenseLu(Matrix::identity(2)).solve(Vector(3)), size_mismatch, "b has 3 entries");
  CHECK_ERROR(DenseQr(Matrix(3, 2, 1)).solve(Vector(3)), size_mismatch, "solve_least_squares");

  const Matrix empty;
  CHECK(DenseLu(empty).solve(Vector()).empty());
  CHECK(DenseCholesky(empty).log_determinant().log_abs == 0);
  CHECK(DenseLdlt(empty).condition_estimate() == 1);
  CHECK(DenseQr(Matrix(2, 0)).q(Extent::full) == Matrix::identity(2));
}
