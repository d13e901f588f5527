#include <numeric>

#include "core/random.hpp"
#include "models/samples.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/models/any_model.hpp"
#include "support/allocations.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Matrix outer(const Matrix& U, const Matrix& V) { return product(U, V, Transpose::no, Transpose::yes); }

Matrix nonnegative(Matrix A) {
  for (double& entry : A.values()) entry = std::max(entry, 0.0);
  return A;
}

double relative_error(const Matrix& A, const Matrix& expected) {
  Vector errors(A.values());
  for (Index k = 0; k < errors.size(); ++k) errors[k] -= expected.data()[k];
  return two_norm(errors) / two_norm(expected.values());
}

/// Against the eigenvalues of the covariance matrix.
void check_components(Matrix Z, const PcaFit& found, const PcaOptions& options) {
  const auto n = static_cast<double>(Z.rows());
  for (Index j = 0; j < Z.cols(); ++j) {
    const double mean = options.center ? std::reduce(Z.column(j).begin(), Z.column(j).end()) / n : 0;
    for (double& entry : Z.column(j)) entry -= mean;
    const double deviation = options.standardize ? two_norm(Z.column(j)) / std::sqrt(n - 1) : 1;
    for (double& entry : Z.column(j)) entry /= deviation;
  }
  const Vector expected =
      symmetric_eigenvalues(Z.rows() < Z.cols() ? outer(Z, Z) : product(Z, Z, Transpose::yes), Triangle::upper);
  const Index count = found.report.values.size();
  for (Index k = 0; k < count; ++k)
    CHECK(found.report.values[k] ==
          doctest::Approx(expected[expected.size() - 1 - k] / (n - 1)).epsilon(1e-9).scale(0));
  CHECK(found.report.converged());
  CHECK(distance(product(found.model.components, found.model.components, Transpose::yes), Matrix::identity(count)) <
        1e-10);
  CHECK(relative_error(found.scores, product(Z, found.model.components)) < 1e-9);
}

}  // namespace

TEST_CASE("each way to the principal components gives the covariance's eigenvalues [threads]") {
  for (const auto& [rows, cols, method] : {std::tuple{50, 8, "svd"}, {20000, 45, "gram"}, {200, 1000, "lanczos"}}) {
    const Matrix X = regression_samples(rows, cols, 1).X;
    for (const PcaOptions& options :
         {PcaOptions{.components = 4}, {.components = 3, .center = false}, {.variance = 0.2, .standardize = true}}) {
      const PcaFit found = fit_pca(X, options);
      CHECK(found.report.method == method);
      check_components(X, found, options);
      check_components(X, fit_pca(SparseMatrix::from_dense(X), options), options);
      CHECK(relative_error(transform(found.model, X), found.scores) < 1e-12);
      const double explained = std::reduce(found.report.shares.begin(), found.report.shares.end());
      if (options.variance)
        CHECK((explained >= 0.2 && explained - found.report.shares[found.report.shares.size() - 1] < 0.2));
    }
  }
}

TEST_CASE("single precision serves large data only where it passes the check [collection]") {
  Matrix X = regression_samples(14000, 400, 2).X;
  const PcaFit plain = fit_pca(X, {.components = 5});
  CHECK(plain.report.method == "gram_single");
  check_components(X, plain, {});
  const Vector common = random_vector(14000, 3);
  for (Index k = 0; k < X.values().size(); ++k) X.data()[k] += 30 * common[k % 14000] + 1e7;
  const PcaFit dominated = fit_pca(X, {.components = 5});
  CHECK(dominated.report.method == "gram");
  check_components(X, dominated, {});
}

TEST_CASE("all components give the data back, and sparse data is never made dense") {
  const Matrix X{{1, 20, 5}, {2, 10, 5}, {4, 70, 5}, {8, 30, 5}};
  const PcaFit found = fit_pca(X, {.standardize = true});
  CHECK(distance(inverse_transform(found.model, found.scores), X) < 1e-12);
  CHECK(
      (found.report.converged() && found.report.values[2] < 1e-25 && found.model.total_variance == doctest::Approx(2)));
  CHECK(fit_pca(Matrix(3, 2, 7.0)).report.objective == 0);
  const SparseMatrix large = random_sparse(4000, 4000, 3, 1);
  CHECK(measure_heap([&] { CHECK(fit_pca(large, {.components = 2}).report.converged()); }).peak_bytes < 10'000'000);
  CHECK_ERROR(fit_pca(X, {.components = 4}), invalid_argument, "X is 4 by 3");
  CHECK_ERROR(fit_pca(Matrix{{1}, {inf}}), non_finite, "column 0");
  CHECK_ERROR(inverse_transform(found.model, Matrix(1, 2)), size_mismatch, "scores has 2 columns");
}

TEST_CASE("every NMF method lowers its true objective at each step, and ends stationary [threads]") {
  using enum NmfMethod;
  const Matrix factor = nonnegative(random_matrix(45, 6, 1));
  const Matrix X = outer(factor, factor);
  const SparseMatrix sparse = SparseMatrix::from_dense(X);
  for (NmfOptions options : {NmfOptions{},
                             {.accelerate = false},
                             {.method = alternating_hals},
                             {.method = arknls},
                             {.method = arknls, .block_size = 2, .accelerate = false},
                             {.initial = NmfStart::random, .seed = 4},
                             {.method = symmetric},
                             {.method = symmetric, .initial = NmfStart::random}}) {
    options.components = 5;
    const auto objective_of = [&](const NmfFit& found) {
      return std::pow(relative_error(outer(found.scores, found.model.components), X) * two_norm(X.values()), 2) / 2;
    };
    const NmfFit found = fit_nmf(options.accelerate ? Features(X) : Features(sparse), options);
    CAPTURE(found.report.method);
    CHECK((found.report.converged() && found.report.objective == doctest::Approx(objective_of(found))));
    Matrix errors = outer(found.scores, found.model.components);
    for (Index k = 0; k < errors.values().size(); ++k) errors.data()[k] -= X.data()[k];
    const Matrix slopes = product(errors, found.model.components);
    double worst = 0;
    for (Index k = 0; k < slopes.values().size(); ++k)
      worst = std::max(worst, std::abs(std::min(slopes.data()[k], found.scores.data()[k])));
    CHECK(worst < 1e-3);
    if (options.method == symmetric) CHECK(distance(found.scores, found.model.components) == 0);
    CHECK(distance(transform(found.model, X), found.scores) < 2e-3);
    double last = inf;
    for (Index steps = 0; steps < 25; ++steps) {
      options.max_iterations = steps;
      const double objective = objective_of(fit_nmf(X, options));
      CHECK(objective <= std::exchange(last, objective) * (1 + 1e-12));
    }
  }
}

TEST_CASE("one block of ARkNLS is an exact nonnegative least-squares solve, which a HALS sweep is not") {
  const Matrix X = nonnegative(random_matrix(40, 12, 2));
  for (const Index rank : {2, 3}) {
    const auto inexactness = [&](NmfMethod method) {
      const NmfFit found = fit_nmf(X, {.components = rank,
                                       .method = method,
                                       .initial = NmfStart::random,
                                       .accelerate = false,
                                       .max_iterations = 1});
      const Matrix G = product(found.model.components, found.model.components, Transpose::yes);
      const Matrix explained = product(found.scores, G);
      const Matrix pull = product(X, found.model.components);
      double worst = 0;
      for (Index k = 0; k < pull.values().size(); ++k)
        worst = std::max(worst, std::abs(std::min(explained.data()[k] - pull.data()[k], found.scores.data()[k])));
      return worst;
    };
    CHECK((inexactness(NmfMethod::arknls) < 1e-12 && inexactness(NmfMethod::hals) > 1e-3));
  }
}

TEST_CASE("NMF takes more components than the data has, and refuses negative data") {
  const Matrix X{{1, 0, 2, 0}, {0, 0, 0, 0}};
  for (const NmfMethod method : {NmfMethod::hals, NmfMethod::alternating_hals, NmfMethod::arknls}) {
    const NmfFit found = fit_nmf(X, {.components = 3, .method = method});
    CHECK((found.report.converged() && distance(inverse_transform(found.model, found.scores), X) < 1e-5));
    CHECK(distance(nonnegative(found.scores), found.scores) +
              distance(nonnegative(found.model.components), found.model.components) ==
          0);
  }
  CHECK(fit_nmf(Matrix(3, 3)).report.objective == 0);
  CHECK_ERROR(fit_nmf(Matrix{{1, 2}, {3, -4}}), invalid_argument, "negative entry -4 in row 1 and column 1");
  CHECK_ERROR(fit_nmf(Matrix{{1, 2}, {3, 4}}, {.method = NmfMethod::symmetric}), not_symmetric, "X");
}

namespace {

void recover_from_corruption(Index rows, Index cols, Index rank, const RobustPcaOptions& options) {
  const Matrix planted = outer(random_matrix(rows, rank, 1), random_matrix(cols, rank, 2));
  Matrix X = planted;
  Random random(3);
  for (double& entry : X.values()) entry += random.uniform() < 0.05 ? random.uniform(-50, 50) : 0;
  const auto [model, report] = fit_robust_pca(X, options);
  CHECK((report.converged() && report.lambda == 1 / std::sqrt(std::max(rows, cols))));
  Matrix whole = inverse_transform(model, model.scores);
  CHECK(relative_error(whole, planted) < 1e-5);
  CHECK(relative_error(inverse_transform(model, transform(model, X.block(0, 0, 20, cols))),
                       Matrix(planted.block(0, 0, 20, cols))) < 1e-5);
  const Matrix outliers = model.outliers.to_dense();
  for (Index k = 0; k < whole.values().size(); ++k) whole.data()[k] += outliers.data()[k];
  CHECK(relative_error(whole, X) < 1e-7);
}

SparseMatrix some_entries(const Matrix& A, double share) {
  std::vector<SparseEntry> known;
  Random random(5);
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) {
      if (random.uniform() < share) known.push_back({i, j, A(i, j)});
    }
  }
  return SparseMatrix::from_entries(A.rows(), A.cols(), known);
}

Matrix whole_of(const CompletionModel& model) {
  IndexVector rows(model.U.rows() * model.V.rows());
  IndexVector columns(rows.size());
  for (Index k = 0; k < rows.size(); ++k)
    std::tie(rows[k], columns[k]) = std::pair(k % model.U.rows(), k / model.U.rows());
  const Vector entries = predict(model, rows, columns);
  return Matrix(ConstMatrixView(entries.data(), model.U.rows(), model.V.rows()));
}

}  // namespace

TEST_CASE("robust PCA recovers a planted matrix, with partial and with full SVDs [threads]") {
  recover_from_corruption(120, 80, 3, {});
  recover_from_corruption(80, 120, 3, {.partial_svd = false});
  CHECK(fit_robust_pca(Matrix(4, 3)).report.converged());
  // With lambda above 1 nothing is cheaper as an outlier.
  const Matrix plain = random_matrix(12, 7, 1);
  const RobustPcaFit all = fit_robust_pca(plain, {.lambda = 2});
  CHECK((all.report.converged() && relative_error(inverse_transform(all.model, all.model.scores), plain) < 1e-6));
  CHECK(fit_robust_pca(plain).report.objective ==
        doctest::Approx(fit_robust_pca(plain, {.partial_svd = false}).report.objective).epsilon(2e-7));
}

TEST_CASE("rank 10 in 500 x 500 comes back from corruption, and from three tenths of its entries [collection]") {
  recover_from_corruption(500, 500, 10, {});
  const Matrix planted = outer(random_matrix(500, 10, 1), random_matrix(500, 10, 2));
  const auto [model, report] = fit_completion(some_entries(planted, 0.3));
  CHECK((report.converged() && model.values.size() == 10 && relative_error(whole_of(model), planted) < 1e-3));
}

TEST_CASE("both completions recover a small matrix, and a full one is thresholded") {
  const Matrix planted = outer(random_matrix(20, 2, 1), random_matrix(16, 2, 2));
  for (const CompletionMethod method : {CompletionMethod::accelerated, CompletionMethod::sdp}) {
    const auto [model, report] = fit_completion(some_entries(planted, 0.7), {.method = method});
    CHECK((report.converged() && relative_error(whole_of(model), planted) < 1e-3));
    CHECK(predict(model, IndexVector{-1}, IndexVector{3})[0] == 0);
  }
  const SparseMatrix full = some_entries(with_singular_values(9, 7, Vector{5, 3, 2, 1, 0.5, 0.2, 0.1}, 1), 1);
  CHECK(distance(fit_completion(full, {.lambda = 1.5}).model.values, Vector{3.5, 1.5, 0.5}) < 1e-6);
  CHECK(fit_completion(full, {.lambda = 9}).model.values.empty());
  CHECK(fit_completion(full, {.lambda = 0.7, .components = 2}).report.status == Status::stalled);
  const LowRankReport capped = fit_completion(full, {.components = 2}).report;
  CHECK((capped.converged() && capped.lambda >= 2 && capped.values.size() == 2));
  CHECK_ERROR(fit_completion(SparseMatrix(3, 3)), invalid_argument, "no entry is known");
  const SparseMatrix large = random_sparse(20000, 20000, 3, 1);
  CHECK(measure_heap([&] {
          CHECK(fit_completion(large, {.components = 4, .max_iterations = 3}).report.iterations == 3);
        }).peak_bytes < 50'000'000);
}
