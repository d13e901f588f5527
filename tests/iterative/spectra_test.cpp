#include <numeric>

#include <numbers>

#include "orthant/dense/eigen.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/iterative/arnoldi.hpp"
#include "orthant/iterative/estimates.hpp"
#include "orthant/iterative/truncated_svd.hpp"
#include "orthant/sparse/factorization.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

double loss_of_orthogonality(ConstMatrixView Q) {
  return distance(times(transposed(Q), Q), Matrix::identity(Q.cols()));
}

double gap(const SparseMatrix& A, ConstVectorView from, double value, ConstVectorView to) {
  Vector r = times(A, from);
  for (Index i = 0; i < r.size(); ++i) r[i] -= value * to[i];
  return two_norm(r);
}

void check_pairs(const SparseMatrix& A, const Eigenpairs& pairs, ConstVectorView expected, double slack = 1e-9) {
  CAPTURE(pairs.report.method);
  CHECK(pairs.report.converged());
  CHECK(distance(pairs.values, expected) <= slack);
  CHECK(loss_of_orthogonality(pairs.vectors) < 1e-12);
  for (Index k = 0; k < pairs.values.size(); ++k) {
    const double residual = gap(A, pairs.vectors.column(k), pairs.values[k], pairs.vectors.column(k));
    CHECK(residual <= 1e-8 * std::abs(pairs.values[k]) + slack);
    CHECK(std::abs(residual - pairs.residuals[k]) <= slack);
  }
}

/// The first `count` eigenvalues of Poisson size^3 by rising `key`.
Vector poisson_values(Index size, Index count, const std::function<double(double)>& key) {
  Vector values(size * size * size);
  for (Index p = 0; p < values.size(); ++p) {
    for (const Index mode : {p % size, p / size % size, p / size / size}) {
      values[p] += 2 - 2 * std::cos(std::numbers::pi * static_cast<double>(mode + 1) / static_cast<double>(size + 1));
    }
  }
  std::sort(values.begin(), values.end(), [&](double a, double b) { return key(a) < key(b); });
  return Vector(values.segment(0, count));
}

}  // namespace

TEST_CASE("Arnoldi and Lanczos factorizations satisfy A V = V H, and stop when the space closes") {
  const Matrix A = random_matrix(40, 40, 1);
  const auto [V, H] = arnoldi(as_operator(A), random_vector(40, 2), 25);
  CHECK(distance(times(A, V.block(0, 0, 40, 25)), times(V, H)) < 1e-14);
  CHECK(loss_of_orthogonality(V) < 1e-14);

  // From the first unit vector, Lanczos returns a tridiagonal matrix itself, up to signs.
  const SparseMatrix T = gallery::poisson1d(4);
  const LanczosFactorization closed = lanczos(as_operator(T), Vector{1, 0, 0, 0}, 9);
  CHECK(closed.diagonal == Vector{2, 2, 2, 2});
  CHECK(closed.subdiagonal == Vector{1, 1, 1, 0});
  CHECK_ERROR(lanczos(as_operator(A), Vector(40, 1), 5), not_symmetric, "arnoldi");
  CHECK_ERROR(arnoldi(as_operator(A), Vector(40), 5), invalid_argument, "start is zero");
}

TEST_CASE("repeated eigenvalues, and matrices with only one") {
  Vector entries(40, 50);
  std::iota(entries.begin() + 3, entries.end(), 1);
  const auto A = SparseMatrix::from_diagonal(entries);
  for (const EigenMethod method : {EigenMethod::automatic, EigenMethod::lanczos}) {
    check_pairs(A, eigs(A, {.count = 4, .method = method}), Vector{50, 50, 50, 37});
    for (const double value : {0.0, 2.0}) {
      const SparseMatrix flat = value * SparseMatrix::identity(30);
      check_pairs(flat, eigs(flat, {.count = 2, .method = method}), Vector{value, value});
    }
  }
  CHECK(distance(eigs(A, {.count = 4, .method = EigenMethod::krylov_schur}).values, Vector{50, 50, 50, 37}) < 1e-9);
}

TEST_CASE("each part of the Laplacian's spectrum, with its multiplicities, by each route [threads]") {
  const SparseMatrix A = gallery::poisson3d(11);
  const Vector largest = poisson_values(11, 10, std::negate<>());
  const Vector smallest = poisson_values(11, 10, std::identity());
  for (const bool accelerate : {true, false}) {
    check_pairs(A, eigs(A, {.count = 10, .accelerate = accelerate}), largest);
    check_pairs(A, eigs(A, {.count = 10, .which = Which::smallest, .accelerate = accelerate}), smallest);
  }
  const SparseMatrix negated = -1 * A;
  const Vector most_negative = SparseMatrix::from_diagonal(largest) * Vector(10, -1);
  check_pairs(negated, eigs(as_operator(negated), {.count = 10, .which = Which::magnitude}), most_negative);
  check_pairs(negated, eigs(negated, {.count = 10, .which = Which::smallest}), most_negative);

  for (const double shift : {1.234, smallest[4]}) {
    const Vector nearest = poisson_values(11, 6, [shift](double value) { return std::abs(value - shift); });
    check_pairs(A, eigs(A, {.count = 6, .shift = shift}), nearest);
  }
  const SparseCholesky factor(A);
  check_pairs(A, eigs(as_operator(A), {.count = 10, .shift = 0, .shifted_inverse = inverse_operator(factor)}),
              smallest);
}

TEST_CASE("the zero eigenvalue of a Laplacian without boundary") {
  const SparseMatrix held = gallery::poisson1d(300);
  const SparseMatrix A = held - SparseMatrix::from_diagonal(times(held, Vector(300, 1)));
  const auto mode = [](int k) { return 2 - 2 * std::cos(std::numbers::pi * k / 300); };
  check_pairs(A, eigs(A, {.count = 3, .which = Which::smallest}), Vector{0, mode(1), mode(2)}, 1e-12);
}

TEST_CASE("Krylov-Schur agrees with all eigenvalues of the dense matrix") {
  const SparseMatrix A = random_sparse(200, 200, 5, 1);
  auto exact = eigenvalues(A.to_dense());
  for (const EigsOptions& options :
       {EigsOptions{}, {.which = Which::smallest}, {.which = Which::magnitude}, {.shift = 0.3}}) {
    const auto key = [&](std::complex<double> z) {
      if (options.shift) return std::abs(z - *options.shift);
      return options.which == Which::magnitude ? -std::abs(z)
                                               : (options.which == Which::largest ? -z.real() : z.real());
    };
    std::sort(exact.begin(), exact.end(),
              [&](auto a, auto b) { return std::pair(key(a), -a.imag()) < std::pair(key(b), -b.imag()); });
    const Eigenpairs pairs = eigs(A, options);
    CHECK(pairs.report.converged());
    for (Index k = 0; k < 6; ++k) {
      CHECK(std::abs(std::complex(pairs.values[k], pairs.imaginary_parts[k]) - exact[k]) < 1e-7);
      const double coupled = std::abs(pairs.imaginary_parts[k]) * two_norm(pairs.imaginary_vectors.column(k));
      CHECK(std::abs(gap(A, pairs.vectors.column(k), pairs.values[k], pairs.vectors.column(k)) - coupled) < 1e-7);
    }
  }
}

TEST_CASE("eigs ends honestly, and refuses what it cannot do") {
  const SparseMatrix A = gallery::poisson2d(30);
  const Eigenpairs early = eigs(A, {.max_iterations = 1});
  CHECK(early.report.status == Status::iteration_limit);
  CHECK(early.residuals[0] ==
        doctest::Approx(gap(A, early.vectors.column(0), early.values[0], early.vectors.column(0))));
  CHECK(eigs(A, {.seed = 7}).vectors == eigs(A, {.seed = 7}).vectors);
  CHECK(eigs(A, {.count = 0}).values.empty());

  const auto poison = [](ConstVectorView /*x*/, VectorView y) { std::fill(y.begin(), y.end(), not_a_number); };
  CHECK(eigs(LinearOperator(100, 100, poison)).report.status == Status::non_finite);
  CHECK(truncated_svd(LinearOperator(100, 100, poison, poison)).report.status == Status::non_finite);
  CHECK_ERROR(eigs(A, {.count = 901}), invalid_argument, "only 900");
  CHECK_ERROR(eigs(as_operator(A), {.shift = 1}), invalid_argument, "shifted_inverse");
  CHECK_ERROR(eigs(gallery::convection2d(9), {.method = EigenMethod::lanczos}), not_symmetric, "krylov_schur");
}

TEST_CASE("truncated SVDs find planted values, repeated, zero or too small for A^T A") {
  Vector decaying = graded_values(60, 1e30);
  decaying[1] = decaying[2] = decaying[0];
  for (const Vector& planted : {decaying, Vector{3, 2}}) {
    Vector expected(20);
    std::copy_n(planted.begin(), std::min<Index>(planted.size(), 20), expected.begin());
    for (const Matrix& dense :
         {with_singular_values(150, 100, planted, 1), with_singular_values(100, 130, planted, 2)}) {
      const auto A = SparseMatrix::from_dense(dense);
      for (const SvdMethod method : {SvdMethod::lanczos, SvdMethod::randomized}) {
        const SingularTriplets triplets = truncated_svd(A, {.count = 20, .method = method});
        CHECK(triplets.report.converged());
        CHECK(distance(triplets.values, expected) < 1e-13);
        CHECK(loss_of_orthogonality(triplets.U) + loss_of_orthogonality(triplets.V) < 1e-12);
        CHECK(gap(A, triplets.V.column(1), expected[1], triplets.U.column(1)) < 1e-7);
      }
    }
  }
  const SparseMatrix flat = random_sparse(400, 250, 5, 3);
  CHECK(distance(truncated_svd(flat).values, singular_values(flat.to_dense()).segment(0, 6)) < 1e-11);
}

TEST_CASE("Lanczos by pairs finds every copy of a singular value, and copes with a low rank") {
  const auto copies_of = [](const SparseMatrix& block, Index copies) {
    std::vector<Index> offsets{0};
    std::vector<Index> columns;
    std::vector<double> values;
    for (Index copy = 0; copy < copies; ++copy) {
      for (const Index j : block.column_indices()) columns.push_back(j + copy * block.cols());
      for (const Index end : block.row_offsets().segment(1, block.rows()))
        offsets.push_back(end + copy * block.nonzeros());
      values.insert(values.end(), block.values().begin(), block.values().end());
    }
    return SparseMatrix::from_csr(copies * block.rows(), copies * block.cols(), ConstIndexView(offsets),
                                  ConstIndexView(columns), values);
  };
  const auto check = [&](const SparseMatrix& block, Index copies) {
    const SparseMatrix A = copies_of(block, copies);
    REQUIRE(A.nonzeros() > 200'000);
    const Vector expected = singular_values(block.to_dense());
    const SingularTriplets triplets = truncated_svd(A, {.count = 7});
    CHECK(triplets.report.converged());
    CHECK(loss_of_orthogonality(triplets.U) + loss_of_orthogonality(triplets.V) < 1e-12);
    for (Index k = 0; k < 7; ++k) {
      CHECK(std::abs(triplets.values[k] - expected[k / copies]) < 1e-11 * expected[0]);
      CHECK(gap(transpose(A), triplets.U.column(k), triplets.values[k], triplets.V.column(k)) < 1e-8 * expected[0]);
    }
  };
  for (const Index copies : {1, 2, 3, 5}) check(random_sparse(9000 / copies, 120, 30, 1), copies);
  check(SparseMatrix::from_dense(with_singular_values(3000, 80, Vector{3, 2, 1}, 1)), 1);
}

TEST_CASE("a second copy of a singular value shows even beside a large cluster") {
  Vector entries(20000, 0.99);
  for (Index i = 10000; i < entries.size(); ++i) entries[i] = 0.5 * static_cast<double>(i) / 20000;
  entries[0] = entries[1] = 1;
  entries[2] = 0.995;
  for (const Index seed : {1, 2, 3}) {
    const auto found = truncated_svd(SparseMatrix::from_diagonal(entries), {.count = 2, .seed = seed});
    CHECK(distance(found.values, Vector{1, 1}) < 1e-9);
  }
}

TEST_CASE("estimates of the norm and the condition number") {
  const Matrix A = with_singular_values(80, 80, graded_values(80, 1e6), 1);
  const DenseLu lu(A);
  CHECK(estimate_norm(as_operator(A)) == doctest::Approx(1).epsilon(1e-4));
  CHECK(estimate_condition(as_operator(A), inverse_operator(lu)) == doctest::Approx(1e6).epsilon(1e-4));
  const SparseMatrix huge = 1e200 * gallery::poisson2d(30);
  CHECK(estimate_norm(as_operator(huge)) ==
        doctest::Approx(1e200 * (4 + 4 * std::cos(std::numbers::pi / 31))).epsilon(1e-3));
  CHECK(estimate_norm(as_operator(Matrix(3, 2))) == 0);
}

TEST_CASE("both ends of the spectra of stiff public matrices" * doctest::skip(no_data())) {
  for (const std::string name :
       {"1138_bus.mtx", "bcsstk03.mtx", "nos7.mtx.gz", "gr_30_30.mtx", "tumorAntiAngiogenesis_2.mtx"}) {
    CAPTURE(name);
    const SparseMatrix A = read_sparse_matrix(data_path("matrices/" + name));
    Vector exact = symmetric_eigenvalues(A.to_dense());
    const double slack = 3e-13 * exact[A.rows() - 1];
    check_pairs(A, eigs(A, {.which = Which::smallest}), exact.segment(0, 6), slack);
    std::reverse(exact.begin(), exact.end());
    check_pairs(A, eigs(A), exact.segment(0, 6), slack);
  }
}
