#include "models/samples.hpp"
#include "support/allocations.hpp"

using namespace orthant;
using namespace orthant::testing;

TEST_CASE("a straight line has the standard errors of the textbook formulas") {
  const auto [model, report] = fit_linear(Matrix{{1}, {2}, {3}, {4}, {5}}, Vector{2, 4, 5, 4, 5});
  CHECK(report.converged());
  CHECK(model.coefficients(0, 0) == doctest::Approx(0.6));
  CHECK(model.intercepts[0] == doctest::Approx(2.2));
  CHECK(report.objective == doctest::Approx(1.2));
  CHECK(report.standard_errors[0] == doctest::Approx(std::sqrt(0.8 / 10)));
  CHECK(report.intercept_standard_error.value_or(0) == doctest::Approx(std::sqrt(0.8 * (0.2 + 0.9))));
  const Score scored = score(model, predict(model, Matrix{{1}, {2}, {3}, {4}, {5}}), Vector{2, 4, 5, 4, 5});
  CHECK(scored.r_squared.value_or(0) == doctest::Approx(0.6));
  CHECK(scored.root_mean_squared_error.value_or(0) == doctest::Approx(std::sqrt(2.4 / 5)));
}

TEST_CASE("a regression with constant, repeated or too many columns says what the data leave open") {
  const auto [model, report] =
      fit_linear(Matrix{{1, 1, 7, 0}, {2, 2, 7, 1}, {3, 3, 7, 0}, {4, 4, 7, 0}, {5, 5, 7, 1}}, Vector{3, 5, 7, 9, 11});
  CHECK(distance(model.coefficients.column(0), Vector{1, 1, 0, 0}) < 1e-12);
  CHECK(report.warnings.size() == 1);
  CHECK((report.standard_errors[0] == inf && report.standard_errors[2] == inf && report.standard_errors[3] < 1e-12));
  for (const Index cols : {30, 2100}) {
    const Samples wide = regression_samples(10, cols, 1);
    const Fit exact = fit_linear(wide.X, wide.y);
    CHECK(exact.report.converged());
    CHECK(distance(predict(exact.model, wide.X), wide.y) < 1e-7);
    CHECK(exact.report.standard_errors.empty());
  }
  CHECK(fit_lasso(Matrix{{1}, {2}}, Vector{3, 3}).report.converged());
  CHECK(fit_linear(Matrix{{1, 2}}, Vector{3}).model.intercepts[0] == 3);
}

TEST_CASE("every regression is stationary, dense and sparse, with and without weights [threads]") {
  for (const auto& [rows, cols] : {std::pair{200, 20}, {40, 300}, {3000, 8}}) {
    const Samples data = regression_samples(rows, cols, 2);
    const SparseMatrix sparse = SparseMatrix::from_dense(data.X);
    Vector weights(rows);
    Vector factors(cols);
    for (Index i = 0; i < rows; ++i) weights[i] = static_cast<double>(i % 4);
    for (Index j = 0; j < cols; ++j) factors[j] = j == 1 ? 0 : static_cast<double>(1 + j % 3);
    for (FitOptions options : {FitOptions{}, {.intercept = false}, {.weights = weights, .penalty_weights = factors}}) {
      options.lambda = 2;
      options.tolerance = 1e-12;
      for (const Features X : {Features(data.X), Features(sparse)}) {
        CHECK(stationarity_error(data, fit_ridge(X, data.y, options).model, 0, 2, options) < 1e-5);
        CHECK(stationarity_error(data, fit_lasso(X, data.y, options).model, 2, 0, options) < 1e-5);
        CHECK(stationarity_error(data, fit_elastic_net(X, data.y, options).model, 1, 1, options) < 1e-5);
        const FitOptions plain{.intercept = options.intercept, .weights = options.weights};
        CHECK(stationarity_error(data, fit_linear(X, data.y, plain).model, 0, 0, plain) < 1e-8);
      }
    }
  }
}

TEST_CASE("the five lasso methods agree on tall and wide data") {
  using enum LassoMethod;
  for (const Index cols : {15, 90}) {
    const Samples data = regression_samples(50, cols, 3);
    for (const ModelKind kind : {ModelKind::lasso, ModelKind::elastic_net}) {
      const Fit reference = fit(kind, data.X, data.y, {.lambda = 3});
      for (const auto& [method, name] : {std::pair{proximal_gradient, "proximal_gradient"},
                                         {accelerated, "accelerated"},
                                         {admm, "admm"},
                                         {dual_admm, "dual_admm"}}) {
        const auto [model, report] = fit(kind, data.X, data.y, {.lambda = 3, .method = method});
        CAPTURE(name);
        CHECK((report.converged() && report.method == name && report.iterations > reference.report.iterations));
        CHECK(report.objective == doctest::Approx(reference.report.objective).epsilon(1e-8));
        CHECK(distance(model.coefficients, reference.model.coefficients) < 1e-3);
      }
    }
  }
}

TEST_CASE("constant and zero columns, and a free coefficient, get their closed forms") {
  const Matrix X{{-1, 5, 0}, {0, 5, 0}, {1, 5, 0}};
  const Model plain = fit_lasso(X, Vector{-1, 1, 3}, {.lambda = 1}).model;
  CHECK(distance(plain.coefficients.column(0), Vector{1.5, 0, 0}) < 1e-12);
  CHECK(plain.intercepts[0] == doctest::Approx(1));
  const Model scaled = fit_lasso(X, Vector{-1, 1, 3}, {.lambda = 1, .standardize = true}).model;
  CHECK(distance(scaled.coefficients.column(0), Vector{2 - std::sqrt(2.0 / 3) / 2, 0, 0}) < 1e-12);
  const Vector factors{0, 1};
  const Model free =
      fit_lasso(Matrix{{1, 0}, {0, 1}}, Vector{3, 3}, {.lambda = 4, .intercept = false, .penalty_weights = factors})
          .model;
  CHECK(distance(free.coefficients.column(0), Vector{3, 0}) < 1e-12);
}

TEST_CASE("standardising removes the units and offsets of the columns, and keeps sparse data sparse") {
  const Samples data = two_classes(100, 6, 4);
  Matrix other = data.X;
  for (Index j = 0; j < 6; ++j) {
    for (double& entry : other.column(j)) entry = (entry + 1000) * std::pow(100, j - 3);
  }
  for (const ModelKind kind : {ModelKind::ridge, ModelKind::lasso, ModelKind::logistic, ModelKind::svm}) {
    const FitOptions options{.standardize = true, .tolerance = 1e-10};
    CHECK(distance(decision_values(fit(kind, data.X, data.y, options).model, data.X),
                   decision_values(fit(kind, other, data.y, options).model, other)) < 1e-4);
  }
  const SparseMatrix large = random_sparse(5000, 5000, 5, 1);
  const Vector y = random_vector(5000, 2);
  CHECK(measure_heap([&] {
          CHECK(fit_lasso(large, y, {.lambda = 100, .standardize = true}).report.converged());
        }).peak_bytes < 10'000'000);
}

TEST_CASE("a support too large for a Gram matrix is fitted on the columns") {
  const SparseMatrix X = random_sparse(4000, 3000, 4, 1);
  const Vector y = random_vector(4000, 2);
  for (const ModelKind kind : {ModelKind::lasso, ModelKind::ridge}) {
    const auto [model, report] = fit(kind, X, y, {.lambda = 0.05, .intercept = false});
    Vector residuals = times(X, model.coefficients.column(0));
    for (Index i = 0; i < y.size(); ++i) residuals[i] = y[i] - residuals[i];
    const Vector pulls = times(transpose(X), residuals);
    Vector expected = pulls;
    for (Index j = 0; j < X.cols(); ++j) {
      const double w = model.coefficients(j, 0);
      expected[j] =
          kind == ModelKind::ridge ? 0.05 * w : (w != 0 ? std::copysign(0.05, w) : std::clamp(pulls[j], -0.05, 0.05));
    }
    CHECK(report.converged());
    CHECK(distance(pulls, expected) < 1e-3);
  }
}

TEST_CASE("each point of a path is the fit at its lambda, and the first is just zero") {
  for (const ModelKind kind : {ModelKind::lasso, ModelKind::elastic_net, ModelKind::ridge, ModelKind::logistic}) {
    const Samples data = two_classes(60, 150, 5);
    const FitOptions options{.penalty = kind == ModelKind::logistic ? std::optional(Penalty::l1) : std::nullopt};
    const Path path = regularization_path(kind, data.X, data.y, options, {.count = 20});
    REQUIRE(path.lambdas.size() == 20);
    CHECK(path.report.converged());
    if (kind != ModelKind::ridge)
      CHECK((two_norm(path.coefficients.column(0)) < 1e-12 && two_norm(path.coefficients.column(1)) > 0));
    for (const Index k : {3, 11, 19}) {
      FitOptions single = options;
      single.lambda = path.lambdas[k];
      const Fit alone = fit(kind, data.X, data.y, single);
      CHECK(path.objectives[k] == doctest::Approx(alone.report.objective).epsilon(2e-8));
      CHECK(distance(path.coefficients.column(k), alone.model.coefficients.column(0)) < 1e-3);
    }
  }
}

TEST_CASE("leaving one out gives the errors of fits to the other rows [threads]") {
  const Samples data = regression_samples(12, 6, 6);
  const Vector lambdas{0.1, 3};
  const CrossValidation found =
      cross_validate(ModelKind::lasso, data.X, data.y, {.tolerance = 1e-12}, {.lambdas = lambdas, .folds = 12});
  double sum = 0;
  for (Index out = 0; out < 12; ++out) {
    Samples rest{Matrix(11, 6), Vector(11)};
    for (Index i = 0; i < 11; ++i) {
      rest.y[i] = data.y[i < out ? i : i + 1];
      for (Index j = 0; j < 6; ++j) rest.X(i, j) = data.X(i < out ? i : i + 1, j);
    }
    sum += std::pow(predict(fit_lasso(rest.X, rest.y, {.lambda = 3.0 * 11 / 12}).model, data.X)[out] - data.y[out], 2);
  }
  CHECK(found.errors[0] == doctest::Approx(sum / 12));
  CHECK((found.errors[1] < found.errors[0] && found.best_lambda == 0.1));
  CHECK(stationarity_error(data, found.fit.model, 0.1, 0) < 1e-8);
  CHECK(distance(found.errors, cross_validate(ModelKind::lasso, data.X, data.y, {.tolerance = 1e-12, .threads = 1},
                                              {.lambdas = lambdas, .folds = 12})
                                   .errors) == 0);
}

TEST_CASE("limits and monitors end a fit, a path and a validation with their status") {
  const Samples data = two_classes(200, 30, 7);
  const Monitor stop = [](const Progress& /*progress*/) { return Action::stop; };
  for (const ModelKind kind : {ModelKind::lasso, ModelKind::logistic, ModelKind::svm}) {
    CHECK(fit(kind, data.X, data.y, {.max_iterations = 0}).report.status == Status::iteration_limit);
    CHECK(fit(kind, data.X, data.y, {.time_limit = 0}).report.status == Status::time_limit);
    CHECK(cross_validate(kind, data.X, data.y, {.threads = 1, .monitor = stop}).fit.report.status == Status::stopped);
  }
  const Path path = regularization_path(ModelKind::lasso, data.X, data.y, {.monitor = stop});
  CHECK((path.report.status == Status::stopped && path.lambdas.size() < 5));
}

TEST_CASE("bad requests for a model are refused by name") {
  const Matrix X{{1, 2}, {3, 5}, {4, 4}};
  const Vector y{1, 2, 1};
  const Vector negative{1, -1, 1};
  CHECK_ERROR(fit_lasso(X, Vector{1, 2}), size_mismatch, "y has 2 entries");
  CHECK_ERROR(fit_lasso(Matrix(0, 2), Vector()), invalid_argument, "no rows");
  CHECK_ERROR(fit_lasso(X, y, {.lambda = -1}), invalid_argument, "lambda is -1");
  CHECK_ERROR(fit_lasso(X, y, {.c = 1}), invalid_argument, "c is not an option of lasso");
  CHECK_ERROR(fit_svm(X, y, {.gamma = 1}), invalid_argument, "gamma is not an option of svm with this kernel");
  CHECK_ERROR(fit_ridge(X, y, {.weights = negative}), invalid_argument, "weights");
  CHECK_ERROR(fit_ridge(X, y, {.penalty_weights = y}), size_mismatch, "penalty_weights has 3");
  CHECK_ERROR(fit_ridge(Matrix{{1, 2}, {1, inf}}, Vector{1, 2}), non_finite, "column 1");
  CHECK_ERROR(fit_ridge(X, Vector{1, not_a_number, 1}), non_finite, "y");
  CHECK_ERROR(fit_logistic(X, Vector{1, 1, 1}), invalid_argument, "only one class");
  CHECK_ERROR(cross_validate(ModelKind::ridge, X, y), invalid_argument, "only 3 rows");
  CHECK_ERROR(cross_validate(ModelKind::logistic, X, y, {}, {.folds = 2}), invalid_argument,
              "class 2 has only one row");
  CHECK_ERROR(regularization_path(ModelKind::linear, X, y), invalid_argument, "no penalty");
  CHECK_ERROR(predict(fit_ridge(X, y).model, Matrix(1, 3)), size_mismatch, "X has 3 columns");
  CHECK_ERROR(probabilities(fit_ridge(X, y).model, X), invalid_argument, "only a logistic model");
}
