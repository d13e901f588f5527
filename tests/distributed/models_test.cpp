#include "distributed/shares.hpp"
#include "models/samples.hpp"

using namespace orthant;
using namespace orthant::testing;
using enum ModelKind;

namespace {

/// Calls check(own rows, their share) for dense and sparse rows, with and without a rank that has none.
void for_each_split(const Matrix& X, const auto& check) {
  for (const bool has_gap : {false, true}) {
    const distributed::Share own = own_share(X.rows(), has_gap);
    check(Features(rows_of(X, own)), own);
    check(Features(rows_of(SparseMatrix::from_dense(X), own)), own);
  }
}

void check_like_one_machine(ModelKind kind, const Samples& data, FitOptions options) {
  options.tolerance = 1e-11;
  const Fit alone = fit(kind, data.X, data.y, options);
  for_each_split(data.X, [&](Features X, distributed::Share own) {
    FitOptions own_options = options;
    if (!options.weights.empty()) own_options.weights = rows_of(options.weights, own);
    const Fit found = distributed::fit(MPI_COMM_WORLD, kind, X, rows_of(data.y, own), own_options);
    CHECK(found.report.converged());
    CHECK(found.report.objective == doctest::Approx(alone.report.objective).epsilon(1e-10));
    CHECK(distance(found.model.coefficients, alone.model.coefficients) <= 1e-4);
    CHECK(distance(found.model.intercepts, alone.model.intercepts) <= 1e-4);
    CHECK(distance(found.report.standard_errors, alone.report.standard_errors) <= 1e-10);
    CHECK(found.model.classes == alone.model.classes);
  });
}

}  // namespace

TEST_CASE("TSQR agrees with one machine, for any shape, rank and scale") {
  Matrix deficient = random_matrix(300, 7, 2);
  std::copy_n(deficient.data(), 300, &deficient(0, 6));
  Matrix huge = random_matrix(40, 3, 4);
  for (Index j = 0; j < 3; ++j) huge(39, j) *= 1e3;
  for (double& entry : huge.values()) entry *= 1e150;
  for (const Matrix& A : {with_singular_values(500, 12, graded_values(12, 1e8), 1), deficient, random_matrix(4, 9, 3),
                          huge, Matrix{{2}}}) {
    const Vector b = random_vector(A.rows(), 5);
    const auto [expected, alone] = least_squares(A, b);
    for_each_split(A, [&, &expected = expected, &alone = alone](Features rows, distributed::Share own) {
      const auto [x, report] = distributed::least_squares(MPI_COMM_WORLD, rows, rows_of(b, own));
      CHECK((report.converged() && report.method == "qr" && report.rank == alone.rank));
      CHECK(distance(x, expected) <= 1e-11 * two_norm(expected));
      CHECK(report.residual_norm == doctest::Approx(alone.residual_norm));
    });
  }
}

TEST_CASE("least squares takes weights, a penalty and a truncation") {
  const Matrix A = random_matrix(90, 6, 6);
  const Vector b = random_vector(90, 7);
  const Vector weights = graded_values(90, 1e4);
  for_each_split(A, [&](Features rows, distributed::Share own) {
    const auto on_ranks = [&](const LeastSquaresOptions& options) {
      return distributed::least_squares(MPI_COMM_WORLD, rows, rows_of(b, own), options).x;
    };
    CHECK(distance(on_ranks({.weights = rows_of(weights, own), .lambda = 0.1}),
                   least_squares(A, b, {.weights = weights, .lambda = 0.1}).x) <= 1e-13);
    CHECK(distance(on_ranks({.rank = 3}), least_squares(A, b, {.rank = 3}).x) <= 1e-11);
    CHECK_ERROR(on_ranks({.method = LeastSquaresMethod::lsqr}), unsupported, "across ranks");
  });
}

TEST_CASE("regressions and classifiers agree with one machine") {
  const Samples tall = regression_samples(400, 12, 1);
  const Vector weights = graded_values(400, 10);
  check_like_one_machine(linear, tall, {.weights = weights});
  check_like_one_machine(ridge, tall, {.lambda = 3, .standardize = true});
  check_like_one_machine(lasso, tall, {.lambda = 10, .weights = weights});
  check_like_one_machine(lasso, regression_samples(40, 300, 2), {.lambda = 0.01});
  check_like_one_machine(elastic_net, tall, {.lambda = 5, .intercept = false});
  check_like_one_machine(logistic, two_classes(6000, 30, 3), {});
  check_like_one_machine(logistic, two_classes(400, 12, 4), {.lambda = 4, .penalty = Penalty::l1});
  check_like_one_machine(logistic, two_classes(400, 3, 5), {.penalty = Penalty::none});
  check_like_one_machine(logistic, two_classes(30, 400, 6), {});
  // In rising order, so that no rank sees every class.
  Samples three = tall;
  for (Index i = 0; i < 400; ++i) three.X(i, 0) += three.y[i] = std::floor(static_cast<double>(i) / 134);
  check_like_one_machine(logistic, three, {});
}

TEST_CASE("a fit across ranks is optimal for all rows") {
  const Samples data = two_classes(900, 20, 7);
  const distributed::Share own = own_share(900, true);
  const Fit found = distributed::fit(MPI_COMM_WORLD, logistic, rows_of(data.X, own), rows_of(data.y, own),
                                     {.lambda = 2, .penalty = Penalty::l1, .tolerance = 1e-12});
  CHECK(stationarity_error(data, found.model, 2, 0) <= 1e-6);

  const Matrix apart{{-2}, {-1}, {1}, {2}};
  const distributed::Share few = own_share(4, false);
  CHECK(distributed::fit(MPI_COMM_WORLD, logistic, rows_of(apart, few), rows_of(Vector{0, 0, 1, 1}, few),
                         {.penalty = Penalty::none})
            .report.status == Status::dual_infeasible);
}

TEST_CASE("k-means draws and finds the clusters that one machine does") {
  Matrix X = random_matrix(700, 4, 8);
  for (Index i = 0; i < 700; ++i) X(i, i / 175) += 6;
  const Vector far{0, 1e3, 2e3, 0, 1e3, 2e3, 0, 1e3, 2e3, 0, 1e3, 2e3};
  for (const KmeansOptions& options : {KmeansOptions{.clusters = 9, .starts = 3, .seed = 5},
                                       KmeansOptions{.max_clusters = 6, .starts = 2}, KmeansOptions{.start = far}}) {
    const KmeansFit alone = fit_kmeans(X, options);
    for_each_split(X, [&](Features rows, distributed::Share own) {
      const KmeansFit found = distributed::fit_kmeans(MPI_COMM_WORLD, rows, options);
      CHECK(found.report.converged());
      CHECK(found.report.objective == doctest::Approx(alone.report.objective).epsilon(1e-12));
      CHECK(found.report.clusters == alone.report.clusters);
      CHECK(found.labels == IndexVector(predict(found.model, X).segment(own.first, own.count)));
    });
  }
  for_each_split(Matrix{{0}, {0}, {0}, {7}, {7}}, [](Features rows, distributed::Share /*own*/) {
    const KmeansReport report = distributed::fit_kmeans(MPI_COMM_WORLD, rows, {.clusters = 3}).report;
    CHECK((report.clusters == 2 && report.objective == 0));
  });
}

TEST_CASE("bad data on one rank fails a fit on all") {
  Samples data = regression_samples(60, 4, 9);
  const distributed::Share own = own_share(60, false);
  const bool is_last = is_last_rank();
  const auto on_ranks = [&](ModelKind kind, Features X, const FitOptions& options = {}) {
    return distributed::fit(MPI_COMM_WORLD, kind, X, rows_of(data.y, own), options);
  };
  const ConstMatrixView X = rows_of(data.X, own);
  CHECK_ERROR(on_ranks(svm, X), unsupported, "SVM");
  CHECK_ERROR(on_ranks(ridge, X, {.weights = Vector(own.count, is_last ? -1 : 1)}), invalid_argument, "weights");
  CHECK_ERROR(distributed::fit_kmeans(MPI_COMM_WORLD, Matrix()), invalid_argument, "no rows");
  if (rank_count() > 1) {
    CHECK_ERROR(on_ranks(ridge, X.block(0, 0, own.count, is_last ? 3 : 4)), size_mismatch,
                "3 columns on one rank, but 4");
    CHECK_ERROR(on_ranks(is_last ? ridge : lasso, X), invalid_argument, "kind of model is not the same");
    const SparseMatrix sparse = SparseMatrix::from_dense(X);
    CHECK_ERROR(on_ranks(ridge, is_last ? Features(sparse) : Features(X)), invalid_argument, "dense on some");
    CHECK_ERROR(is_last ? on_ranks(ridge, X).report.status : distributed::fit_kmeans(MPI_COMM_WORLD, X).report.status,
                invalid_argument, "out of step");
  }
  CHECK(on_ranks(lasso, X, {.lambda = 1e-3, .tolerance = 0, .time_limit = is_last ? 0 : inf}).report.status ==
        Status::time_limit);
  data.X(59, 2) = not_a_number;
  CHECK_ERROR(on_ranks(ridge, X), non_finite, "column 2");
  CHECK_ERROR(distributed::fit_kmeans(MPI_COMM_WORLD, X), non_finite, "column 2");
  CHECK_ERROR(distributed::least_squares(MPI_COMM_WORLD, X, rows_of(data.y, own)), non_finite, "A");
}
