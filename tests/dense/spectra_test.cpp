#include <numbers>

#include "orthant/dense/eigen.hpp"
#include "orthant/dense/householder.hpp"
#include "orthant/dense/norms.hpp"
#include "orthant/dense/svd.hpp"
#include "plain.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

double loss_of_orthogonality(const Plain& Q) { return gap(Q.adjoint() * Q, Plain::identity(Q.entries.cols())); }

}  // namespace

TEST_CASE_TEMPLATE("the SVD multiplies back for every shape", T, ALL_SCALARS) {
  for (const auto& A : {sample<T>(6, 5, 1), sample<T>(3, 8, 2), sample<T>(20, 4, 3), sample<T>(0, 3, 4)}) {
    const auto [U, values, V] = svd<T>(A);
    CHECK(gap(Plain(U) * Plain::diagonal(values) * Plain(V).adjoint(), A) < tolerance<T>);
    CHECK(std::is_sorted(values.begin(), values.end(), std::greater<>()));
    CHECK(gap(singular_values<T>(A), values) < tolerance<T>);
    const Svd<T> full = svd<T>(A, Extent::full);
    CHECK(IndexVector{full.U.cols(), full.V.cols()} == IndexVector{A.rows(), A.cols()});
    for (const auto& Q : {U, V, full.U, full.V}) CHECK(loss_of_orthogonality(Q) < tolerance<T>);
  }
}

TEST_CASE("a tall SVD in blocks finds planted singular values [threads]") {
  const Vector planted = graded_values(12, 1e10);
  const Matrix A = with_singular_values(9000, 12, planted, 1);
  const auto [U, values, V] = svd(A);
  CHECK(distance(values, planted) < 1e-14);
  CHECK(distance(times(transposed(U), U), Matrix::identity(12)) < 1e-14);
  CHECK(gap(times(transposed(U), times(A, V)), Plain::diagonal(planted)) < 1e-14);
}

TEST_CASE_TEMPLATE("rank, range, null space and pseudoinverse of a deficient matrix", T, ALL_SCALARS) {
  for (const auto& [rows, cols] : {std::pair<Index, Index>(7, 5), {4, 6}}) {
    const Plain A = Plain(sample<T>(rows, 2, 1)) * Plain(sample<T>(2, cols, 2));
    const auto M = A.as<T>();
    CHECK(rank<T>(M) == 2);
    const Plain R = range<T>(M);
    const Plain N = null_space<T>(M);
    CHECK(gap(R * R.adjoint() * A, A) + loss_of_orthogonality(R) < tolerance<T>);
    CHECK(gap(A * N, Plain(rows, cols - 2)) + loss_of_orthogonality(N) < tolerance<T>);
    // Penrose's four conditions.
    const Plain P = pseudoinverse<T>(M);
    CHECK(gap(A * P * A, A) + gap(P * A * P, P) + gap((A * P).adjoint(), A * P) + gap((P * A).adjoint(), P * A) <
          4 * tolerance<T>);
  }
}

TEST_CASE("the best approximation of rank k is as far from A as the next singular value") {
  const Matrix A = with_singular_values(6, 5, Vector{5, 4, 3, 2, 1}, 1);
  const Matrix rest = (Plain(A) + Complex(-1) * Plain(low_rank_approximation(A, 2))).as<double>();
  CHECK(distance(singular_values(rest), Vector{3, 2, 1, 0, 0}) < 1e-14);
  CHECK(rank(A, 0.5) == 3);
  CHECK(rank(Matrix(3, 2)) == 0);
  CHECK(pseudoinverse(Matrix(3, 2)) == Matrix(2, 3));
  CHECK(null_space(Matrix(0, 2)).cols() == 2);
}

TEST_CASE("norms have their closed forms at any scale") {
  const Matrix A{{3, 0}, {4, 5}};  // singular values 3 sqrt(5) and sqrt(5)
  CHECK(norm(A, MatrixNorm::one) == 7);
  CHECK(norm(A, MatrixNorm::infinity) == 9);
  CHECK(norm(A, MatrixNorm::two) == doctest::Approx(3 * std::sqrt(5)));
  CHECK(norm(A, MatrixNorm::nuclear) == doctest::Approx(4 * std::sqrt(5)));
  CHECK(norm(A, MatrixNorm::frobenius) == doctest::Approx(std::sqrt(50)));
  CHECK(norm(Vector{3, -4}, 1) == 7);
  CHECK(norm(Vector{3, -4}, inf) == 4);
  CHECK(norm(Vector{3e200, -4e200, 5e200}, 3) == doctest::Approx(6e200));
  CHECK(norm<Complex>(BasicVector<Complex>{Complex(3e-200, 4e-200)}) * 1e200 == doctest::Approx(5));
  CHECK(norm(Matrix(), MatrixNorm::two) == 0);
  CHECK_ERROR(norm(Vector{1}, 0.5), invalid_argument, "p is 0.5");
}

TEST_CASE_TEMPLATE("eigenpairs satisfy their equations", T, ALL_SCALARS) {
  const auto H = sample_hermitian<T>(6, 1);
  const auto B = sample_hermitian<T>(6, 2, 4);
  const auto plain = symmetric_eigen<T>(Plain(H).triangle(Triangle::upper).as<T>(), Triangle::upper);
  CHECK(gap(Plain(H) * plain.vectors, Plain(plain.vectors) * Plain::diagonal(plain.values)) < tolerance<T>);
  CHECK(loss_of_orthogonality(plain.vectors) + gap(symmetric_eigenvalues<T>(H), plain.values) < tolerance<T>);

  const auto pencil = symmetric_eigen<T>(H, B);
  const Plain V = pencil.vectors;
  CHECK(gap(V.adjoint() * H * V, Plain::diagonal(pencil.values)) + gap(V.adjoint() * B * V, Plain::identity(6)) <
        tolerance<T>);
  CHECK(gap(symmetric_eigenvalues<T>(H, B), pencil.values) < tolerance<T>);

  const auto A = sample<T>(7, 7, 3);
  const auto general = eigen<T>(A);
  CHECK(gap(Plain(A) * general.vectors, Plain(general.vectors) * Plain::diagonal(general.values)) < tolerance<T>);
  CHECK(std::abs((Plain(general.vectors).adjoint() * general.vectors).entries(0, 0) - 1.0) < tolerance<T>);
}

TEST_CASE("known eigenvalues, and definiteness") {
  CHECK(distance(symmetric_eigenvalues(Matrix{{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}}),
                 Vector{2 - std::numbers::sqrt2, 2, 2 + std::numbers::sqrt2}) < 1e-14);
  CHECK(gap(eigenvalues(Matrix{{1, -2}, {2, 1}}), BasicVector<Complex>{Complex(1, -2), Complex(1, 2)}) < 1e-14);
  CHECK(definiteness(Matrix{{1e20, 1}, {1, 2e-20}}) == Definiteness::positive_definite);
  CHECK(definiteness(Matrix{{1, 3}, {3, 9}}) == Definiteness::positive_semidefinite);
  CHECK(definiteness(Matrix{{0, 1}, {1, 0}}) == Definiteness::indefinite);
  CHECK(definiteness(Matrix{{-1, 0}, {0, 0}}) == Definiteness::negative_semidefinite);
  CHECK(definiteness(Matrix{{-2, 1}, {1, -2}}) == Definiteness::negative_definite);
  CHECK_ERROR(symmetric_eigen(Matrix{{1, 2}, {0, 1}}), not_symmetric, "A(1, 0)");
  CHECK_ERROR(symmetric_eigen(Matrix::identity(2), Matrix{{1, 2}, {2, 1}}), not_positive_definite, "pivot");
  CHECK(eigen(Matrix()).values.empty());
  CHECK(symmetric_eigen(Matrix()).values.empty());
}

TEST_CASE_TEMPLATE("a Householder reflector is unitary and clears all but the first entry", T, ALL_SCALARS) {
  const auto x = sample<T>(5, 1);
  const Householder reflector(x);
  auto left = BasicMatrix<T>::identity(5);
  auto right = left;
  reflector.apply(left.view());
  reflector.apply(right.view(), Side::right);
  BasicVector<T> expected(5);
  expected[0] = reflector.beta();
  CHECK(gap(Plain(left) * x, expected) + loss_of_orthogonality(left) + gap(left, right) < tolerance<T>);
}

TEST_CASE("Inf anywhere, and sizes that LAPACK would miscount, are refused at once") {
  for (Index k = 0; k < 9; ++k) {
    Matrix A{{1, 4, 7}, {2, 5, 8}, {3, 6, 10}};
    A.values()[k] = inf;
    CHECK_ERROR(svd(A, Extent::full), non_finite, "infinite");
    CHECK_ERROR(eigen(A), non_finite, "infinite");
    CHECK_ERROR(symmetric_eigen(A), non_finite, "infinite");
  }
  const double never_read = 0;
  CHECK_ERROR(svd(ConstMatrixView(&never_read, 27000, 27000)), too_large, "workspace");
  CHECK_ERROR(symmetric_eigen(ConstMatrixView(&never_read, 32767, 32767)), too_large, "workspace");
}
