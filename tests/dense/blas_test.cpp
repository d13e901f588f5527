#include "orthant/dense/blas.hpp"

#include "orthant/dense/products.hpp"
#include "plain.hpp"

using namespace orthant;
using namespace orthant::testing;

TEST_CASE_TEMPLATE("level 1 matches the textbook", T, ALL_SCALARS) {
  const T alpha = sample<T>(1, 9)[0];
  const auto x = sample<T>(13, 1);
  auto y = sample<T>(13, 2);
  const Plain old_y = y;
  CHECK(gap(BasicVector<T>{blas::dot<T>(x, y)}, Plain(x).adjoint() * y) < tolerance<T>);
  CHECK(gap(BasicVector<T>{blas::dotu<T>(x, y)}, Plain(x).op(Transpose::yes) * y) < tolerance<T>);
  blas::axpy(alpha, x, y);
  blas::scal(alpha, y);
  CHECK(gap(y, Complex(alpha) * (Complex(alpha) * Plain(x) + old_y)) < tolerance<T>);

  BasicVector<T> u{3, -4};
  BasicVector<T> v(2);
  CHECK(blas::nrm2<T>(u) == 5);
  CHECK(blas::asum<T>(u) == 7);
  CHECK(blas::iamax<T>(u) == 1);
  blas::swap<T>(u, v);
  CHECK(u == BasicVector<T>(2));
  blas::copy<T>(v, u);
  CHECK(u == BasicVector<T>{3, -4});

  auto pair = sample<T>(2, 3);
  const double length = blas::nrm2<T>(pair);
  blas::rot(blas::rotg(pair[0], pair[1]), pair.segment(0, 1), pair.segment(1, 1));
  CHECK(std::abs(std::abs(pair[0]) - length) + std::abs(pair[1]) < tolerance<T>);
}

TEST_CASE_TEMPLATE("level 2 matches the textbook", T, ALL_SCALARS) {
  const T alpha = sample<T>(1, 9)[0];
  const Complex a = alpha;
  const auto A = sample<T>(5, 5, 1);
  const auto H = sample_hermitian<T>(5, 2, 4);
  const auto x = sample<T>(5, 3);
  const auto y = sample<T>(5, 4);
  const Plain X = x;
  const Plain Y = y;

  auto updated = A;
  blas::ger(alpha, x, y, updated);
  blas::geru(alpha, y, x, updated);
  CHECK(gap(updated, Plain(A) + a * X * Y.adjoint() + a * Y * X.op(Transpose::yes)) < tolerance<T>);

  for (const Triangle triangle : both_triangles) {
    auto half = Plain(H).triangle(triangle).as<T>();
    auto z = y;
    blas::hemv(alpha, half, x, T{2}, z, triangle);
    CHECK(gap(z, a * Plain(H) * X + Complex(2) * Y) < tolerance<T>);
    blas::her(T{2}, x, half, triangle);
    blas::her2(alpha, x, y, half, triangle);
    const Plain cross = a * X * Y.adjoint();
    CHECK(gap(half, (Plain(H) + Complex(2) * X * X.adjoint() + cross + cross.adjoint()).triangle(triangle)) <
          tolerance<T>);

    for (const Transpose transpose : all_transposes) {
      z = y;
      blas::gemv(alpha, A, x, T{2}, z, transpose);
      CHECK(gap(z, a * Plain(A).op(transpose) * X + Complex(2) * Y) < tolerance<T>);
      z = x;
      blas::trmv<T>(H, z, triangle, transpose, Diagonal::unit);
      CHECK(gap(z, Plain(H).triangle(triangle, Diagonal::unit).op(transpose) * X) < tolerance<T>);
      z = x;
      blas::trsv<T>(H, z, triangle, transpose);
      CHECK(gap(Plain(H).triangle(triangle).op(transpose) * z, X) < tolerance<T>);
    }
  }
}

TEST_CASE_TEMPLATE("level 3 matches the textbook", T, ALL_SCALARS) {
  const T alpha = sample<T>(1, 9)[0];
  const Complex a = alpha;
  const auto A = sample<T>(4, 6, 1);
  const auto B = sample<T>(4, 6, 2);
  const auto H = sample_hermitian<T>(4, 3, 4);
  const Plain At = Plain(A).op(Transpose::yes);

  CHECK(gap(product<T>(A, B, Transpose::conjugate), Plain(A).adjoint() * B) < tolerance<T>);
  CHECK(gap(product<T>(B, A, Transpose::no, Transpose::yes), Plain(B) * At) < tolerance<T>);
  CHECK(gap(transpose<T>(A), At) + gap(adjoint<T>(A), Plain(A).adjoint()) == 0);

  for (const Triangle triangle : both_triangles) {
    auto C = B;
    blas::hemm(alpha, Plain(H).triangle(triangle).as<T>(), A, T{2}, C, triangle);
    CHECK(gap(C, a * Plain(H) * A + Complex(2) * Plain(B)) < tolerance<T>);

    BasicMatrix<T> S(6, 6);
    blas::syrk(alpha, A, T{}, S, triangle, Transpose::yes);
    blas::symm(T{1}, S, B, T{}, C, triangle, Side::right);
    CHECK(gap(C, a * Plain(B) * At * A) < tolerance<T>);
    blas::syr2k(alpha, A, B, T{}, S, triangle, Transpose::yes);
    CHECK(gap(S, (a * (At * B + (At * B).op(Transpose::yes))).triangle(triangle)) < tolerance<T>);

    BasicMatrix<T> G(4, 4);
    blas::herk(T{2}, A, T{}, G, triangle);
    blas::her2k(alpha, A, B, T{1}, G, triangle);
    const Plain cross = a * Plain(A) * Plain(B).adjoint();
    const Plain expected = Complex(2) * Plain(A) * Plain(A).adjoint() + cross + cross.adjoint();
    CHECK(gap(G, expected.triangle(triangle)) < tolerance<T>);

    for (const Transpose transpose : all_transposes) {
      C = A;
      blas::trmm(alpha, H, C, triangle, transpose);
      CHECK(gap(C, a * Plain(H).triangle(triangle).op(transpose) * A) < tolerance<T>);
      auto X = At.as<T>();
      blas::trsm(alpha, H, X, triangle, transpose, Diagonal::stored, Side::right);
      CHECK(gap(Plain(X) * Plain(H).triangle(triangle).op(transpose), a * At) < tolerance<T>);
    }
  }
}

TEST_CASE("a large product finishes and is right [threads]") {
  const Matrix A = random_matrix(300, 300, 1);
  const Vector x = random_vector(300, 2);
  CHECK(distance(times(A * A, x), times(A, times(A, x))) < 1e-11);
  CHECK(distance(as_operator(A) * x, times(A, x)) < 1e-13);
}

TEST_CASE("the wrappers mend BLAS's edge cases") {
  Vector x{1, not_a_number};
  blas::scal(0.0, x);
  CHECK(std::isnan(x[1]));
  CHECK(Matrix(2, 0) * Vector() == Vector(2));
  CHECK(Matrix(2, 0) * Matrix(0, 3) == Matrix(2, 3));
  CHECK(blas::iamax(Vector()) == -1);
}

TEST_CASE("the wrappers refuse wrong shapes and overlap, but not neighbouring blocks") {
  Matrix A = random_matrix(4, 4, 1);
  Vector x(4);
  CHECK_ERROR(A * Vector(3), size_mismatch, "x has 3 entries, but op(A) has 4 columns");
  CHECK_ERROR(A * Matrix(3, 3), size_mismatch, "op(B) has 3 rows");
  CHECK_ERROR(blas::gemv(1.0, A, x, 0.0, x), invalid_argument, "y overlaps x");
  CHECK_ERROR(blas::trsv(Matrix(4, 4), x, Triangle::lower), singular, "A(0, 0) is zero");
  const auto quarter = [&](Index i, Index j) { return A.block(i, j, 2, 2); };
  CHECK_ERROR(blas::gemm(1.0, quarter(1, 1), quarter(0, 2), 0.0, quarter(2, 0)), invalid_argument, "C overlaps A");
  blas::gemm(1.0, quarter(0, 0), quarter(2, 2), 0.0, quarter(2, 0));
  CHECK(distance(quarter(2, 0), times(quarter(0, 0), quarter(2, 2))) < 1e-15);
}
