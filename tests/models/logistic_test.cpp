#include "models/samples.hpp"

using namespace orthant;
using namespace orthant::testing;

TEST_CASE("logistic fits are stationary under each penalty, dense and sparse [threads]") {
  for (const auto& [rows, cols] : {std::pair{400, 10}, {60, 400}, {8000, 30}}) {
    const Samples data = two_classes(rows, cols, 1);
    const SparseMatrix sparse = SparseMatrix::from_dense(data.X);
    Vector weights(rows);
    for (Index i = 0; i < rows; ++i) weights[i] = static_cast<double>(i % 3);
    for (FitOptions options : {FitOptions{}, {.intercept = false}, {.weights = weights}}) {
      for (const Penalty penalty : {Penalty::none, Penalty::l2, Penalty::l1}) {
        if (penalty == Penalty::none && rows < cols) continue;
        options.penalty = penalty;
        options.tolerance = 1e-13;
        for (const Features X : {Features(data.X), Features(sparse)}) {
          const auto [model, report] = fit_logistic(X, data.y, options);
          CHECK(report.converged());
          CHECK(stationarity_error(data, model, penalty == Penalty::l1 ? 1 : 0, penalty == Penalty::l2 ? 1 : 0,
                                   options) < 1e-4);
        }
      }
    }
  }
}

TEST_CASE("sparse data of any density takes the steps of its dense copy [threads]") {
  for (const Index period : {2, 8}) {
    Samples data = two_classes(3001, 24, 5);
    for (Index j = 0; j < data.X.cols(); ++j) {
      for (Index i = 0; i < data.X.rows(); ++i) data.X(i, j) *= (i + i / 7 * j) % period == 0 ? 1 : 0;
    }
    for (const ModelKind kind : {ModelKind::logistic, ModelKind::ridge, ModelKind::lasso}) {
      const Fit dense = fit(kind, data.X, data.y, {.max_iterations = 1});
      const Fit sparse = fit(kind, SparseMatrix::from_dense(data.X), data.y, {.max_iterations = 1});
      CHECK(distance(dense.model.coefficients, sparse.model.coefficients) < 1e-9);
    }
  }
}

TEST_CASE("wide margins and a sampled Hessian cost few Newton steps [threads]") {
  for (const Index cols : {10, 60}) {
    Samples data = two_classes(20000, cols, 6);
    const Model rough = fit_logistic(data.X, data.y).model;
    data.y = predict(rough, data.X);
    const auto [model, report] = fit_logistic(data.X, data.y, {.tolerance = 1e-13});
    CHECK(stationarity_error(data, model, 0, 1, {}) < 1e-4);
    CHECK(report.iterations <= (cols == 10 ? 6 : 15));
  }
}

TEST_CASE("a tiny feature gets its huge coefficient, in either order") {
  for (const Vector& y : {Vector{1, 1, 1, 0}, Vector{0, 1, 1, 1}}) {
    const auto [model, report] = fit_logistic(Matrix(4, 1, 1e-6), y, {.penalty = Penalty::none, .intercept = false});
    CHECK(report.converged());
    CHECK(model.coefficients(0, 0) == doctest::Approx(1e6 * std::log(3)).epsilon(1e-8));
    CHECK(distance(probabilities(model, Matrix{{1e-6}, {1}}), Matrix{{0.25, 0.75}, {0, 1}}) < 1e-8);
  }
}

TEST_CASE("classes that are separable, wholly or in part, are reported without a penalty") {
  const Samples wide = two_classes(20, 50, 2);
  Samples partly = two_classes(300, 6, 3);
  for (Index i = 0; i < 300; ++i) partly.X(i, 5) = partly.y[i] > 0 && i % 10 == 0 ? 1 : 0;
  const Samples touching{Matrix{{1}, {2}, {3}, {3}, {4}, {5}}, Vector{0, 0, 0, 1, 1, 1}};
  for (const Samples& data : {Samples{Matrix{{1}, {2}, {3}, {4}}, Vector{0, 0, 1, 1}}, wide, partly, touching}) {
    const FitReport report = fit_logistic(data.X, data.y, {.penalty = Penalty::none}).report;
    CHECK(report.status == Status::dual_infeasible);
    CHECK(report.warnings.at(0).find("separable") != std::string::npos);
    CHECK(fit_logistic(data.X, data.y, {.lambda = 1e-6}).report.converged());
  }
  CHECK(fit_logistic(Matrix{{1}, {2}, {3.001}, {3}, {4}, {5}}, touching.y, {.penalty = Penalty::none})
            .report.converged());
}

TEST_CASE("several classes are each fitted against the rest [threads]") {
  Samples data = regression_samples(300, 6, 4);
  for (double& label : data.y) label = label < 0 ? -5 : (label < 2 ? 2 : 7);
  for (const ModelKind kind : {ModelKind::logistic, ModelKind::svm}) {
    const Model model = fit(kind, data.X, data.y).model;
    CHECK(distance(model.classes, Vector{-5, 2, 7}) == 0);
    for (Index k = 0; k < 3; ++k) {
      Vector alone = data.y;
      for (double& label : alone) label = label == model.classes[k] ? 1 : 0;
      CHECK(distance(fit(kind, data.X, alone).model.coefficients.column(0), model.coefficients.column(k)) < 1e-8);
    }
    const Vector predicted = predict(model, data.X);
    CHECK(score(model, predicted, data.y).accuracy.value_or(0) > 0.7);
    if (kind == ModelKind::svm) continue;
    const Matrix shares = probabilities(model, data.X);
    CHECK(distance(times(shares, Vector(3, 1)), Vector(300, 1)) < 1e-14);
    for (Index i = 0; i < 300; ++i) CHECK((shares(i, 2) > std::max(shares(i, 0), shares(i, 1))) == (predicted[i] == 7));
  }
}
