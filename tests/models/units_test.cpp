// Features with a far origin or an extreme unit, and penalties that X^T X would lose.
#include "orthant/orthant.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Fit fit_case(ModelKind kind, const std::string& name, const FitOptions& options = {}) {
  const Dataset data = read_dataset(case_path(name));
  Fit found = fit(kind, data.X, data.y, options);
  CHECK_MESSAGE(found.report.converged(), name);
  return found;
}

doctest::Approx relatively(double value, double share) { return doctest::Approx(value).epsilon(share).scale(0); }

}  // namespace

TEST_CASE("time stamps in milliseconds and microseconds") {
  const Model plain = fit_case(ModelKind::linear, "stamps_millis.csv").model;
  CHECK(plain.coefficients(0, 0) == relatively(0.000519303814, 1e-8));
  CHECK(plain.coefficients(1, 0) == relatively(2.03932501, 1e-8));
  const Model ridge = fit_case(ModelKind::ridge, "stamps_micros.csv").model;
  CHECK(ridge.coefficients(0, 0) == relatively(5.03982026e-07, 1e-8));
  CHECK(ridge.coefficients(1, 0) == relatively(1.92414626, 1e-8));
}

TEST_CASE("every linear model fits a far column as it does a centred one, dense or sparse") {
  Matrix near = random_matrix(200, 3, 1);
  Vector y = random_vector(200, 2);
  for (Index i = 0; i < 200; ++i) {
    near(i, 0) = static_cast<double>(i - 100);
    y[i] = y[i] + near(i, 0) / 200 + near(i, 1) > 0 ? 1 : -1;
  }
  Matrix far = near;
  for (double& entry : far.column(0)) entry += 1.7e12;
  using enum ModelKind;
  for (const ModelKind kind : {linear, ridge, lasso, elastic_net, logistic, svm}) {
    CAPTURE(kind);
    const Fit expected = fit(kind, near, y);
    for (const Fit& found : {fit(kind, far, y), fit(kind, SparseMatrix::from_dense(far), y)}) {
      CHECK(found.report.converged());
      CHECK(found.report.objective == relatively(expected.report.objective, 2e-6));
      CHECK(distance(decision_values(found.model, far), decision_values(expected.model, near)) < 2e-2);
    }
  }
  const Path path = regularization_path(lasso, far, y);
  CHECK(path.report.converged());
  CHECK(distance(path.coefficients, regularization_path(lasso, near, y).coefficients) < 1e-6);
}

TEST_CASE("the rank of a design does not depend on its units") {
  const Matrix X = random_matrix(30, 3, 1);
  const Vector y = random_vector(30, 2);
  const Fit expected = fit_linear(X, y);
  for (const double unit : {1e-170, 1e-30, 1e100}) {
    Matrix scaled = X;
    for (double& entry : scaled.column(1)) entry *= unit;
    const Fit found = fit_linear(scaled, y);
    CHECK((found.report.converged() && found.report.warnings.empty()));
    CHECK(found.model.coefficients(1, 0) * unit == relatively(expected.model.coefficients(1, 0), 1e-12));
    CHECK(found.report.standard_errors[1] * unit == relatively(expected.report.standard_errors[1], 1e-12));
  }
}

TEST_CASE("ridge regression with a huge row, or with huge columns") {
  CHECK(fit_case(ModelKind::ridge, "ridge_outlier.csv", {.lambda = 1e-4}).report.objective ==
        relatively(0.00073, 0.01));
  // Beside such columns the penalty is nothing.
  CHECK(fit_case(ModelKind::ridge, "ridge_huge.csv", {.lambda = 1e-3}).report.objective ==
        relatively(fit_case(ModelKind::linear, "ridge_huge.csv").report.objective, 1e-10));
}

TEST_CASE("k-means tells tiny points apart") {
  const Matrix points{{1e-170, 1e-170}, {2e-170, 1e-170}, {9e-170, 9e-170}, {8e-170, 9e-170}};
  for (const bool standardize : {false, true}) {
    const KmeansFit found = fit_kmeans(points, {.clusters = 2, .standardize = standardize});
    REQUIRE(found.report.clusters == 2);
    CHECK((found.labels[0] == found.labels[1] && found.labels[2] == found.labels[3]));
    CHECK(found.model.centers(found.labels[0], 0) == relatively(1.5e-170, 1e-14));
    CHECK(predict(found.model, points) == found.labels);
  }
}
