#include "orthant/linear/banded.hpp"
#include "orthant/linear/block.hpp"
#include "orthant/linear/kkt.hpp"
#include "orthant/linear/permutation.hpp"
#include "orthant/linear/toeplitz.hpp"
#include "orthant/sparse/factorization.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/allocations.hpp"
#include "support/factorization_check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Matrix plus_product(Matrix A, const Matrix& B, const Matrix& C) {
  const Matrix product = times(B, C);
  for (Index k = 0; k < A.values().size(); ++k) A.values()[k] += product.values()[k];
  return A;
}

/// Expects the solution (1, ..., 1) with H and A dense and sparse.
void check_kkt(const Matrix& H, const Matrix& A, KktMethod method) {
  CAPTURE(static_cast<int>(method));
  const Matrix K = kkt_matrix(H, A);
  const Vector b = times(K, Vector(K.rows(), 1));
  const ConstVectorView f = b.segment(0, H.rows());
  const ConstVectorView g = b.segment(H.rows(), A.rows());
  const auto sparse_h = SparseMatrix::from_dense(H);
  const auto sparse_a = SparseMatrix::from_dense(A);
  for (const auto& [x, y, report] :
       {solve_kkt(H, A, f, g, {.method = method}), solve_kkt(sparse_h, sparse_a, f, g, {.method = method})}) {
    CHECK(report.converged());
    CHECK(distance(x, Vector(H.rows(), 1)) + distance(y, Vector(A.rows(), 1)) < 1e-12);
  }
  check_against_dense(*factorize_kkt(H, A, {.method = method}), K, 3);
  check_against_dense(*factorize_kkt(sparse_h, sparse_a, {.method = method}), K, 3);
}

}  // namespace

TEST_CASE("banded and tridiagonal factorizations agree with dense LU") {
  const BandedMatrix general(random_matrix(6, 25, 1), 2);
  CHECK(general.lower() == 3);
  CHECK(general(4, 1) == general.diagonals()(5, 1));
  check_against_dense(BandedLu(general), general.to_sparse().to_dense());
  const SparseMatrix definite = gallery::poisson2d(5);
  check_against_dense(BandedCholesky(BandedMatrix(definite)), definite.to_dense());
  check_against_dense(TridiagonalLu(Vector{1, 2}, Vector{0, 3, 4}, Vector{5, 6}), {{0, 5, 0}, {1, 3, 6}, {0, 2, 4}});

  BandedMatrix band(3, 1, 0);
  band.set(1, 0, 2);
  CHECK_ERROR(band.set(0, 1, 2), invalid_argument, "outside the band");
  CHECK_ERROR(BandedLu(band), singular, "singular");
  CHECK_ERROR(BandedCholesky(band), not_symmetric, "A(1, 0)");
  CHECK_ERROR(BandedCholesky(BandedMatrix(-1 * definite)), not_positive_definite, "row 0");
  CHECK_ERROR(TridiagonalLu(Vector{1}, Vector{1, 2}, Vector{1, 2}), size_mismatch, "above has 2");
  CHECK(solve(BandedMatrix(0, 1, 1), Vector()).report.converged());
}

TEST_CASE("Toeplitz systems by Levinson, and by LU where a leading block is singular") {
  Vector column = random_vector(60, 1);
  Vector row = random_vector(60, 2);
  const Vector b = random_vector(60, 3);
  for (const auto& [corner, method] : {std::pair(3.0, "levinson"), {0.0, "lu"}, {1e-17, "lu"}}) {
    column[0] = row[0] = corner;
    const ToeplitzMatrix A(column, row);
    CHECK(A.to_dense()(5, 2) == column[3]);
    CHECK(A.to_dense()(2, 5) == row[3]);
    const auto [x, report] = solve(A, b);
    CHECK(report.method == method);
    CHECK(report.condition_estimate.value_or(0) > DenseLu(A.to_dense()).condition_estimate() / 2);
    CHECK(backward_error(A.to_dense(), x, b) < 1e-15);
  }
  CHECK_ERROR(ToeplitzMatrix(Vector{1, 2}, Vector{3, 4}), invalid_argument, "one entry");
  CHECK_ERROR(solve(ToeplitzMatrix(Vector{1, 1}), Vector{1, 2}), singular, "singular");
}

TEST_CASE("permutations compose, invert and know their sign") {
  const Permutation P(IndexVector{1, 2, 0});
  const Permutation swap(IndexVector{1, 0, 2});
  const Vector x{10, 20, 30};
  CHECK(P * x == Vector{20, 30, 10});
  CHECK((P * swap) * x == P * (swap * x));
  CHECK(P.inverse() * (P * x) == x);
  check_against_dense(P * swap, {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}});
  CHECK_ERROR(Permutation(IndexVector{0, 2}), invalid_argument, "order[1] is 2");
}

TEST_CASE("block elimination and the inversion lemma over a sparse factorization") {
  const SparseMatrix A = gallery::convection2d(4);
  const SparseLu leading(A);
  Matrix whole = random_matrix(19, 19, 1);
  for (Index j = 0; j < 16; ++j) std::copy_n(A.to_dense().column(j).data(), 16, &whole(0, j));
  const Matrix B(whole.block(0, 16, 16, 3));
  const Matrix C(whole.block(16, 0, 3, 16));
  const BlockElimination bordered(leading, B, C, whole.block(16, 16, 3, 3));
  check_against_dense(bordered, whole, 2);
  // The Schur complement is the inverse of the trailing block of the inverse.
  CHECK(distance(times(bordered.schur_complement(), DenseLu(whole).solve(Matrix::identity(19)).block(16, 16, 3, 3)),
                 Matrix::identity(3)) < 1e-13);
  check_against_dense(LowRankUpdate(leading, B, C), plus_product(A.to_dense(), B, C), 3);
  CHECK_ERROR(LowRankUpdate(leading, B, B), size_mismatch, "C has 3 columns");
}

TEST_CASE("diagonal plus low rank is linear in memory, and survives a zero on the diagonal") {
  const Matrix B = random_matrix(30, 2, 1);
  const Matrix C = random_matrix(2, 30, 2);
  const Vector b = random_vector(30, 3);
  Vector diagonal(30, 2);
  for (const auto& [first, method] : {std::pair(1.0, "inversion_lemma"), {0.0, "lu"}}) {
    diagonal[0] = first;
    const auto [x, report] = solve(DiagonalPlusLowRank{diagonal, B, C}, b);
    CHECK(report.method == method);
    CHECK(backward_error(plus_product(SparseMatrix::from_diagonal(diagonal).to_dense(), B, C), x, b) < 1e-15);
  }
  constexpr Index n = 100000;
  const Vector ones(n, 1);
  const Vector small(n, 1.0 / n);
  Solution answer;
  const HeapUse heap = measure_heap(
      [&] { answer = solve(DiagonalPlusLowRank{ones, as_column(small), ConstMatrixView(ones.data(), 1, n)}, ones); });
  CHECK(distance(answer.x, Vector(n, 0.5)) < 1e-12);
  CHECK(answer.report.method == "inversion_lemma");
  CHECK(heap.peak_bytes < n * 8 * 30);
}

TEST_CASE("each KKT method solves the systems that it is meant for") {
  const Matrix A = random_matrix(3, 8, 1);
  Matrix singular = Matrix::identity(8);
  singular(0, 0) = singular(1, 1) = 0;
  for (const KktMethod method :
       {KktMethod::automatic, KktMethod::ldlt, KktMethod::elimination, KktMethod::augmented, KktMethod::null_space}) {
    check_kkt(random_positive_definite(8, 2), A, method);
    check_kkt(Matrix::identity(8), A, method);
    check_kkt(Matrix::identity(8), Matrix(0, 8), method);
    if (method != KktMethod::elimination) check_kkt(singular, A, method);
    if (method != KktMethod::elimination && method != KktMethod::augmented)
      check_kkt(random_symmetric(8, 3), A, method);
    try {
      CHECK_FALSE(solve_kkt(Matrix::identity(2), Matrix{{1, 0}, {1, 0}}, Vector(2), Vector{1, 2}, {.method = method})
                      .report.converged());
    } catch (const Error& error) {
      CHECK(error.code() == ErrorCode::singular);
    }
  }
  CHECK(kkt_matrix(Matrix{{1}}, Matrix{{2}}) == Matrix{{1, 2}, {2, 0}});
  CHECK_ERROR(solve_kkt(singular, A, Vector(8), Vector(3), {.method = KktMethod::elimination}), not_positive_definite,
              "row 0");
  CHECK_ERROR(solve_kkt(singular, A, Vector(8), Vector(2)), size_mismatch, "g has 2");
}
