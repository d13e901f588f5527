// Data whose features differ wildly in size, as raw measurements do.
#include "models/samples.hpp"
#include "orthant/models/any_model.hpp"
#include "orthant/models/path.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// The first feature is scaled and shifted, and only the second tells the labels.
std::pair<Matrix, Vector> with_one_large(Index rows, Index cols, double size) {
  Matrix X = random_matrix(rows, cols, 1);
  Vector labels(rows);
  for (Index i = 0; i < rows; ++i) {
    X(i, 0) = size * (20 + X(i, 0));
    labels[i] = X(i, 1) > 0 ? 1 : -1;
    X(i, 1) += 0.1 * labels[i];
  }
  return {X, labels};
}

double accuracy_of(const Fit& found, const Matrix& X, const Vector& y) {
  return score(found.model, predict(found.model, X), y).accuracy.value_or(0);
}

}  // namespace

TEST_CASE("cross-validation reaches the small features, or says that it has not") {
  const Matrix X = with_one_large(80, 4, 1e7).first;
  const Vector y(X.column(1));
  for (const ModelKind kind : {ModelKind::ridge, ModelKind::lasso})
    CHECK(distance(predict(cross_validate(kind, X, y).fit.model, X), y) < 0.1);
  CHECK(cross_validate(ModelKind::lasso, Matrix(X.block(0, 1, 80, 3)), y, {}, {.ratio = 0.5})
            .fit.report.warnings.size() == 1);
}

TEST_CASE("an SVM separates what a large feature hides") {
  const auto [X, y] = with_one_large(100, 3, 1e7);
  for (const FitOptions& options :
       {FitOptions{.c = inf}, {.c = 10, .kernel = KernelKind::polynomial, .standardize = true}}) {
    const Fit found = fit(ModelKind::svm, X, y, options);
    CHECK((found.report.converged() && accuracy_of(found, X, y) == 1));
  }
  const auto [wide, labels] = with_one_large(60, 320, 1e4);
  const Fit found = fit(ModelKind::svm, wide, labels);
  CHECK((found.report.converged() && accuracy_of(found, wide, labels) == 1));
}

TEST_CASE("a wide lasso at a tiny lambda has the objective of a path to it") {
  const Matrix X = random_matrix(30, 400, 1);
  const Vector y = random_vector(30, 2);
  const FitReport report = fit(ModelKind::lasso, X, y, {.lambda = 1e-5}).report;
  const Path path =
      regularization_path(ModelKind::lasso, X, y, {}, {.lambdas = Vector{1, 0.1, 1e-2, 1e-3, 1e-4, 1e-5}});
  INFO(to_string(report.status), " with a gap of ", report.duality_gap.value_or(inf));
  CHECK(report.converged());
  CHECK(std::abs(report.objective / path.report.objective - 1) < 1e-7);
}

TEST_CASE("a free feature that separates some rows is reported, whatever the tolerance") {
  Matrix X = random_matrix(40, 2, 1);
  Vector y(40);
  for (Index i = 0; i < 40; ++i) {
    y[i] = i < 5 ? 1 : static_cast<double>(i % 2);
    X(i, 1) = i < 5 ? 1 : 0;
  }
  CHECK(fit(ModelKind::logistic, X, y, {.penalty = Penalty::none, .tolerance = 1e-3}).report.status ==
        Status::dual_infeasible);
  CHECK(fit(ModelKind::logistic, X, y, {.penalty_weights = Vector{1, 0}}).report.status == Status::dual_infeasible);
  CHECK(fit(ModelKind::logistic, X, y, {.penalty_weights = Vector{0, 1}}).report.converged());
}

TEST_CASE("NMF does not stop at fitting a large column") {
  Matrix X = with_one_large(50, 3, 1e4).first;
  for (double& entry : X.values()) entry = std::abs(entry);
  const NmfReport report = fit_nmf(X, {.components = 3}).report;
  CHECK((report.objective < 0.1 || !report.converged()));
}

TEST_CASE("the elbow can be the last count that is allowed, and its absence is told") {
  Matrix X = random_matrix(60, 6, 1);
  for (Index i = 0; i < 60; ++i) X(i, i % 6) += 100;
  CHECK(fit_kmeans(X, {.max_clusters = 6}).report.clusters == 6);
  CHECK(fit_kmeans(X, {.max_clusters = 4}).report.warnings.size() == 1);
}
