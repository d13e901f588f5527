#include "orthant/sparse/factorization.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "orthant/dense/cholesky.hpp"

#include "orthant/dense/lu.hpp"
#include "orthant/dense/qr.hpp"
#include "orthant/sparse/gallery.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "orthant/sparse/qr.hpp"
#include "support/check.hpp"
#include "support/factorization_check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

constexpr std::initializer_list<Ordering> all_orderings{Ordering::automatic, Ordering::natural,
                                                        Ordering::rcm,       Ordering::amd,
                                                        Ordering::colamd,    Ordering::nested_dissection};

void check_against_dense(const Factorization& factor, const SparseMatrix& A) {
  testing::check_against_dense(factor, A.to_dense());
}

IndexVector stride_order(Index size, Index stride) {
  IndexVector order(size);
  for (Index i = 0; i < size; ++i) order[i] = i * stride % size;
  return order;
}

}  // namespace

TEST_CASE("the sparse factorizations agree with dense LU under every ordering") {
  const SparseMatrix general = random_sparse(61, 61, 3, 1, -2);
  for (const SparseMatrix& definite : {gallery::poisson2d(7), gallery::poisson3d(9)}) {
    for (const Ordering ordering : all_orderings) {
      check_against_dense(SparseCholesky(definite, {.ordering = ordering}), definite);
      check_against_dense(SparseLdlt(definite, {.ordering = ordering}), definite);
    }
  }
  for (const Ordering ordering : all_orderings) {
    check_against_dense(SparseLu(general, {.ordering = ordering}), general);
    check_against_dense(SparseQr(general, {.ordering = ordering}), general);
  }
  check_against_dense(SparseLu(general, {.custom_order = stride_order(61, 7)}), general);
}

TEST_CASE("the predicted fill is the number of nonzeros in the dense factor") {
  const SparseMatrix A = gallery::poisson2d(9);
  for (const Ordering ordering : all_orderings) {
    const IndexVector order = compute_ordering(A, ordering);
    const Matrix L = DenseCholesky(permute(A, order, order).to_dense()).lower();
    const auto filled = std::count_if(L.values().begin(), L.values().end(), [](double entry) { return entry != 0; });
    CHECK(SparseCholesky::analyze(A, {.ordering = ordering}).cost().nonzeros == static_cast<double>(filled));
    const SparseCholesky custom(A, {.custom_order = order});
    CHECK(custom.cost().nonzeros == static_cast<double>(filled));
    CHECK(custom.cost().ordering == "custom");
  }
}

TEST_CASE("the analysis holds for forests, arrows and either triangle, with and without supernodes") {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const auto size = static_cast<Index>(1 + 7 * seed);
    Matrix dense = random_sparse(size, size, static_cast<Index>(1 + seed % 3), seed).to_dense();
    for (Index i = 0; i < size; ++i) {
      if (seed % 4 == 0) dense(i, 0) = 0.1;
      for (Index j = 0; j < i; ++j) dense(j, i) = dense(i, j);
      dense(i, i) = 20;
    }
    const auto A = SparseMatrix::from_dense(dense);
    const Vector b = random_vector(size, seed);
    for (const Ordering ordering : all_orderings) {
      const IndexVector order = compute_ordering(A, ordering);
      const Matrix L = DenseCholesky(permute(A, order, order).to_dense()).lower();
      const auto zeros = std::count(L.values().begin(), L.values().end(), 0.0);
      for (const SymmetricKind kind : {SymmetricKind::positive_definite, SymmetricKind::indefinite}) {
        const Triangle triangle = seed % 2 == 0 ? Triangle::lower : Triangle::upper;
        const SparseLdlt factor(A, {.custom_order = order, .triangle = triangle, .kind = kind, .max_refinements = 0});
        CHECK(factor.cost().nonzeros == static_cast<double>(size * size - zeros));
        CHECK(backward_error(A, factor.solve(b), b) < 1e-14);
      }
    }
  }
}

TEST_CASE("each ordering does what it is known for") {
  const IndexVector shuffle = stride_order(400, 173);
  const SparseMatrix A = permute(gallery::poisson2d(20), shuffle, shuffle);
  const IndexVector order = compute_ordering(A, Ordering::rcm);
  const SparseMatrix banded = permute(A, order, order);
  for (Index i = 0; i < 400; ++i) CHECK(i - banded.column_indices()[banded.row_offsets()[i]] <= 20);

  const SparseMatrix cube = gallery::poisson3d(20);
  const auto flops = [&](Ordering ordering) {
    return SparseCholesky::analyze(cube, {.ordering = ordering}).cost().flops;
  };
  CHECK(flops(Ordering::nested_dissection) < flops(Ordering::amd));
  CHECK(flops(Ordering::amd) < flops(Ordering::colamd));
  CHECK(flops(Ordering::amd) < flops(Ordering::natural) / 2);

  const SparseMatrix tall = random_sparse(30, 12, 1, 1);
  for (const Ordering ordering : all_orderings) CHECK(permute(tall, {}, compute_ordering(tall, ordering)).cols() == 12);
}

TEST_CASE_TEMPLATE("one analysis serves new values, and survives values that are refused", Factor, SparseCholesky,
                   SparseLu, SparseLdlt, SparseQr) {
  const SparseMatrix A = gallery::poisson3d(9);
  const Vector b = random_vector(A.rows(), 1);
  Factor factor = Factor::analyze(A);
  CHECK_ERROR(factor.solve(b), invalid_argument, "call refactor");
  CHECK_THROWS_AS(factor.refactor(0 * A), Error);
  CHECK_ERROR(factor.solve(b), invalid_argument, "call refactor");
  factor.refactor(3 * A);
  CHECK_ERROR(factor.refactor(SparseMatrix::identity(A.rows())), pattern_changed, "729 entries");
  CHECK_ERROR(factor.refactor(not_a_number * A), non_finite, "A(0, 0) is NaN");
  CHECK(backward_error(3 * A, factor.solve(b), b) < 1e-15);
  CHECK(Factor(SparseMatrix()).solve(Vector()).empty());
  CHECK_ERROR(Factor(SparseMatrix(2, 3)), size_mismatch, "A is 2 x 3");
}

TEST_CASE("what SuiteSparse would let pass is an error") {
  const auto sparse = [](const Matrix& A) { return SparseMatrix::from_dense(A); };
  CHECK_ERROR(SparseCholesky(sparse({{1, 2}, {2, 1}})), not_positive_definite, "pivot");
  CHECK_ERROR(SparseCholesky(gallery::poisson3d(9) - SparseMatrix::identity(729)), not_positive_definite, "pivot");
  CHECK_ERROR(SparseCholesky(sparse({{2, 1}, {0, 2}})), not_symmetric, "A(0, 1)");
  CHECK_ERROR(SparseLu(sparse({{1, 2}, {2, 4}})), singular, "only 1 of its 2");
  CHECK_ERROR(SparseLu(SparseMatrix(3, 3)), singular, "only 0");
  const SparseCholesky half(sparse({{4, 1}, {0, 3}}), {.triangle = Triangle::upper});
  check_against_dense(half, sparse({{4, 1}, {1, 3}}));
}

TEST_CASE("sparse QR of a tall matrix: least squares, the shortest solution, and Q") {
  const SparseMatrix A = random_sparse(40, 15, 2, 1, 1) * SparseMatrix::from_diagonal(graded_values(15, 1e3));
  const Matrix dense = A.to_dense();
  const SparseQr qr(A);
  const Vector b = random_vector(40, 2);
  CHECK(distance(times(transposed(dense), times(A, qr.solve_least_squares(b))), times(transposed(dense), b)) < 1e-13);
  const Vector in_range = times(A, random_vector(15, 3));
  CHECK(distance(qr.solve_least_squares(times(transposed(dense), in_range), Transpose::yes), in_range) < 1e-13);
  Matrix rotated = dense;
  qr.apply_q(rotated, Transpose::yes);
  CHECK(distance(rotated.block(15, 0, 25, 15), Matrix(25, 15)) < 1e-14);
  CHECK_ERROR(qr.solve(b), size_mismatch, "square");
  CHECK_ERROR(SparseQr(SparseMatrix::from_dense(Matrix{{1, 1e-30}, {2, 2e-30}, {3, 3e-30}})), singular,
              "only 1 of its 2");
}

TEST_CASE("nested dissection leaves rand and the signal handlers alone") {
  struct sigaction before{};
  before.sa_handler = SIG_IGN;
  before.sa_flags = SA_NODEFER;
  struct sigaction original{};
  sigaction(SIGTERM, &before, &original);
  sigaction(SIGTERM, nullptr, &before);
  srandom(5);
  const long expected = random();
  srandom(5);
  CHECK(compute_ordering(gallery::poisson2d(30), Ordering::nested_dissection).size() == 900);
  CHECK(random() == expected);
  struct sigaction after{};
  sigaction(SIGTERM, &original, &after);
  CHECK(after.sa_flags == before.sa_flags);
}

TEST_CASE("threads share one sparse factor, and make their own [threads]") {
  const SparseMatrix A = gallery::poisson3d(14);
  const SparseCholesky cholesky(A);
  const SparseLu lu(A);
  const auto work = [&](std::uint64_t seed) {
    const Vector b = random_vector(A.rows(), seed);
    for (int round = 0; round < 5; ++round) {
      CHECK(backward_error(A, cholesky.solve(b), b) < 1e-14);
      CHECK(backward_error(A, lu.solve(b), b) < 1e-14);
    }
    CHECK(backward_error(A, SparseCholesky(A).solve(b), b) < 1e-14);
  };
  {
    const std::jthread first(work, 1);
    const std::jthread second(work, 2);
  }
#pragma omp parallel num_threads(2)
  work(3);
}

TEST_CASE("four threads factorize a hundred times each, and then share one factor [threads]") {
  const Matrix entries{{4, 1}, {1, 3}};
  const SparseCholesky shared(SparseMatrix::from_dense(entries));
  Vector errors(4);
  const auto work = [&](Index thread) {
    const auto t = static_cast<double>(thread + 1);
    const SparseMatrix A = t * SparseMatrix::from_dense(entries);
    const Vector b{6 * t, 7 * t};
    for (int round = 0; round < 100; ++round) {
      for (const Vector& x : {SparseCholesky(A).solve(b), SparseLu(A).solve(b), SparseQr(A).solve(b),
                              DenseCholesky(A.to_dense()).solve(b), DenseLu(A.to_dense()).solve(b),
                              DenseQr(A.to_dense()).solve(b), shared.solve(Vector{6, 7})})
        errors[thread] = std::max(errors[thread], distance(x, Vector{1, 2}));
    }
  };
  {
    const std::array threads{std::jthread(work, 0), std::jthread(work, 1), std::jthread(work, 2),
                             std::jthread(work, 3)};
  }
  CHECK(distance(errors, Vector(4)) < 1e-14);
}
