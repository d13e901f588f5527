#include <algorithm>
#include <numbers>
#include <vector>

#include "orthant/core/threads.hpp"
#include "orthant/sparse/gallery.hpp"
#include "orthant/sparse/ordering.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Narrow = std::vector<std::int32_t>;

bool is_canonical(const SparseMatrix& A) {
  for (Index i = 0; i < A.rows(); ++i) {
    for (Index k = A.row_offsets()[i] + 1; k < A.row_offsets()[i + 1]; ++k) {
      if (A.column_indices()[k - 1] >= A.column_indices()[k]) return false;
    }
  }
  return true;
}

}  // namespace

TEST_CASE("every layout assembles the same matrix from unordered entries with duplicates") {
  const Matrix expected{{1, 0, 5}, {0, 0, 4}};
  for (const SparseMatrix& A : {
           SparseMatrix::from_entries(2, 3, {{0, 2, 2}, {1, 2, 4}, {0, 0, 1}, {0, 2, 3}}),
           SparseMatrix::from_coo(2, 3, Narrow{1, 2, 1, 1}, IndexVector{3, 3, 1, 3}, Vector{2, 4, 1, 3},
                                  IndexBase::one),
           SparseMatrix::from_csr(2, 3, IndexVector{0, 3, 4}, Narrow{2, 0, 2, 2}, Vector{2, 1, 3, 4}),
           SparseMatrix::from_csc(2, 3, Narrow{1, 2, 2, 5}, Narrow{1, 1, 2, 1}, Vector{1, 2, 4, 3}, IndexBase::one),
           SparseMatrix::from_dense(expected),
       }) {
    CHECK(A.to_dense() == expected);
    CHECK(A.nonzeros() == 3);
    CHECK(A(0, 2) == 5);
    CHECK(A.diagonal() == Vector{1, 0});
    CHECK(is_canonical(A));
  }
  CHECK(SparseMatrix::from_entries(1, 1, {{0, 0, 0}}).nonzeros() == 1);
}

TEST_CASE("scattered entries of many rows assemble as they do in order, and sum their duplicates in order") {
  for (const Index rows : {Index{1} << 18, Index{270001}}) {
    Index state = 1;
    const auto below = [&](Index limit) { return (state = state * 48271 % 2147483647) % limit; };
    std::vector<SparseEntry> entries{{rows - 1, 0, 1}, {0, 1, 1}};
    for (int k = 0; k < 400000; ++k) entries.push_back({below(rows), below(4), 1.0 / static_cast<double>(k + 1)});
    Matrix expected(rows, 4);
    for (const SparseEntry& entry : entries) expected(entry.row, entry.column) += entry.value;
    for (const int threads : {1, 3}) {
      const ScopedThreads scope(threads);
      const auto A = SparseMatrix::from_entries(rows, 4, entries);
      CHECK((A.to_dense() == expected));
      CHECK(is_canonical(A));
    }

    for (SparseEntry& entry : entries) entry.column = below(rows);
    const SparseMatrix flipped = transpose(SparseMatrix::from_entries(rows, rows, entries));
    for (SparseEntry& entry : entries) std::swap(entry.row, entry.column);
    std::stable_sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) { return a.row < b.row; });
    const auto in_order = SparseMatrix::from_entries(rows, rows, entries);
    CHECK(std::ranges::equal(flipped.row_offsets(), in_order.row_offsets()));
    CHECK(std::ranges::equal(flipped.column_indices(), in_order.column_indices()));
    CHECK(std::ranges::equal(flipped.values(), in_order.values()));
  }
}

TEST_CASE("assembly trusts none of its arrays") {
  const Vector two{1, 2};
  CHECK_ERROR(SparseMatrix::from_coo(2, 2, Narrow{0, 2}, Narrow{0, 0}, two), invalid_argument, "row_indices[1] is 2");
  CHECK_ERROR(SparseMatrix::from_coo(2, 2, Narrow{1, 1}, Narrow{1, 0}, two, IndexBase::one), invalid_argument,
              "from 1 to 2");
  CHECK_ERROR(SparseMatrix::from_coo(2, 2, Narrow{0}, Narrow{0, 0}, two), size_mismatch, "row_indices has 1");
  CHECK_ERROR(SparseMatrix::from_csr(2, 2, Narrow{0, 3, 2}, Narrow{0, 0}, two), invalid_argument, "row_offsets[2]");
  CHECK_ERROR(SparseMatrix::from_csr(2, 2, Narrow{0, 1, 3}, Narrow{0, 0}, two), invalid_argument, "runs from 0 to 3");
  CHECK_ERROR(SparseMatrix::from_csc(2, 2, Narrow{0, 2}, Narrow{0, 0}, two), size_mismatch, "needs 3");
  CHECK_ERROR(SparseMatrix::from_entries(2, 2, {{1, 0, inf}}), non_finite, "A(1, 0) is infinite");
  CHECK_ERROR(SparseMatrix::from_entries(2, 2, {{-1, 0, 1}}), invalid_argument, "(-1, 0)");
  CHECK_ERROR(SparseMatrix(1, Index{1} << 40), too_large, "at most 2147483647");
}

TEST_CASE("sparse arithmetic agrees with dense") {
  const SparseMatrix A = random_sparse(30, 20, 3, 1);
  const SparseMatrix B = random_sparse(20, 25, 40, 2);
  const SparseMatrix C = random_sparse(30, 20, 3, 3);
  CHECK(transpose(A).to_dense() == transposed(A.to_dense()));
  CHECK(distance((A * B).to_dense(), times(A.to_dense(), B.to_dense())) < 1e-14);
  CHECK(is_canonical(A * B));
  CHECK(is_canonical(A + C));
  const SparseMatrix difference = 2 * A - C;
  for (Index i = 0; i < 30; ++i) {
    for (Index j = 0; j < 20; ++j) CHECK(difference(i, j) == 2 * A(i, j) - C(i, j));
  }
  const auto small = SparseMatrix::from_dense(Matrix{{1, 2, 3}, {4, 5, 6}});
  CHECK(permute(small, IndexVector{1, 0}, IndexVector{2, 0, 1}).to_dense() == Matrix{{6, 4, 5}, {3, 1, 2}});
  CHECK_ERROR(permute(small, IndexVector{1, 1}, {}), invalid_argument, "row_order[1] is 1");
  CHECK_ERROR(A + B, size_mismatch, "rows");
  CHECK_ERROR(A * C, size_mismatch, "columns");
  CHECK((SparseMatrix() * SparseMatrix(0, 3)).cols() == 3);
}

TEST_CASE("large products are right on any number of threads, also with one dense row [threads]") {
  Matrix ones(1, 9000, 1);
  const auto dense_row = SparseMatrix::from_entries(20000, 1, {{7, 0, 1}}) * SparseMatrix::from_dense(ones);
  const SparseMatrix A = random_sparse(20000, 9000, 6, 1) + dense_row;
  const Vector x = random_vector(9000, 2);
  const Vector y = random_vector(20000, 3);
  for (const int threads : {1, 2, 3}) {
    const ScopedThreads setting(threads);
    CHECK(distance(A * x, times(A, x)) < 1e-12);
    Vector z(9000, not_a_number);
    as_operator(A).apply(y, z, Transpose::yes);
    CHECK(distance(z, times(transpose(A), y)) < 1e-12);
    const SparseMatrix B = random_sparse(9000, 9000, 2, 4);
    CHECK(distance(times(A * B, x), times(A, times(B, x))) < 1e-11);
  }
}

TEST_CASE("the gallery's matrices are the stated stencils") {
  CHECK(gallery::poisson1d(3).to_dense() == Matrix{{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}});
  CHECK(gallery::anisotropic2d(2, 0.5).to_dense() ==
        Matrix{{3, -1, -0.5, 0}, {-1, 3, 0, -0.5}, {-0.5, 0, 3, -1}, {0, -0.5, -1, 3}});
  CHECK(gallery::convection2d(2, 3).to_dense() ==
        Matrix{{6, -1, -1, 0}, {-2, 6, 0, -1}, {-2, 0, 6, -1}, {0, -2, -2, 6}});
  const SparseMatrix jumping = gallery::jumping2d(4, 3);
  CHECK(jumping(0, 1) == doctest::Approx(-1.5));
  CHECK(jumping.to_dense() == transposed(jumping.to_dense()));

  // The product of sines is an eigenvector of the Laplacian.
  const double angle = std::numbers::pi / 6;
  Vector mode(125);
  Vector image(125);
  for (int p = 0; p < 125; ++p) {
    mode[p] = 1;
    for (const int stride : {1, 5, 25}) mode[p] *= std::sin(angle * (p / stride % 5 + 1));
    image[p] = 6 * (1 - std::cos(angle)) * mode[p];
  }
  CHECK(distance(times(gallery::generate("poisson3d", 5), mode), image) < 1e-14);

  CHECK(gallery::poisson3d(0).rows() == 0);
  CHECK_ERROR(gallery::poisson3d(100000), too_large, "1e+15 unknowns");
  CHECK_ERROR(gallery::jumping2d(3, -1), invalid_argument, "contrast is -1");
  CHECK_ERROR(gallery::generate("laplace", 3), invalid_argument, "poisson2d");
}
