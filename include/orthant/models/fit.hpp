// Fitting regressions and classifiers. With r = X w + b - y and m = label (X w + b) for labels of 1 and -1:
//
//     linear        |r|^2 / 2
//     ridge         |r|^2 / 2 + lambda |w|^2 / 2
//     lasso         |r|^2 / 2 + lambda |w|_1
//     elastic_net   |r|^2 / 2 + lambda (l1_ratio |w|_1 + (1 - l1_ratio) |w|^2 / 2)
//     logistic      sum log(1 + exp(-m)) + the penalty of ridge or of lasso
//     svm           c sum max(0, 1 - m) + |w|^2 / 2
#pragma once

#include <limits>
#include <optional>

#include "orthant/models/model.hpp"

namespace orthant {

enum class Penalty { none, l2, l1 };

/// For lasso and elastic_net.
enum class LassoMethod {
  coordinate,  ///< With working sets, Anderson extrapolation and gap-safe screening.
  proximal_gradient,
  accelerated,
  admm,  ///< This and the next factorize the smaller of X^T X and X X^T.
  dual_admm,
};

/// An option that does not belong to the kind of model is an error.
struct FitOptions {
  std::optional<double> lambda{};    ///< By default 1.
  std::optional<double> l1_ratio{};  ///< By default 1/2.
  std::optional<Penalty> penalty{};  ///< Of a logistic model; by default l2.
  std::optional<LassoMethod> method{};

  std::optional<double> c{};           ///< By default 1. Infinity asks for a hard margin.
  std::optional<KernelKind> kernel{};  ///< By default linear.
  std::optional<double> gamma{};       ///< By default 1 over the number of features.
  std::optional<Index> degree{};
  std::optional<double> offset{};
  std::optional<double> cache_megabytes{};  ///< For kernel values; by default 200.

  bool intercept = true;
  /// Fit as if each feature had a standard deviation of 1. The coefficients still come in the data's own units.
  bool standardize = false;
  ConstVectorView weights{};          ///< Of each row's loss.
  ConstVectorView penalty_weights{};  ///< Of each coefficient's penalty; 0 leaves it free.

  /// On the relative duality gap, and on the gradient of free coefficients. By default 1e-8, and for an SVM 1e-6.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

/// With several outputs the objective is their sum, and each measure is the worst.
struct FitReport : Report {
  double objective = 0;  ///< For an SVM, that of its dual.
  /// Relative to the objective. Unset where nothing is penalised.
  std::optional<double> duality_gap;
  /// Over the free coefficients: the largest derivative, relative to what its column and the loss allow.
  std::optional<double> gradient_norm;
  /// Of a linear regression with more rows than it determines. Infinite for a coefficient that the data leave open.
  Vector standard_errors;
  std::optional<double> intercept_standard_error;
  /// Of an SVM: the rows with a multiplier, those multipliers as in Model, and 1 / |w| for each output.
  IndexVector support;
  Matrix multipliers;
  Vector margins;
};

struct Fit {
  Model model;
  FitReport report;
};

/// For a classifier, y holds any two or more distinct values.
[[nodiscard]] ORTHANT_API Fit fit(ModelKind kind, Features X, ConstVectorView y, const FitOptions& options = {});

[[nodiscard]] inline Fit fit_linear(Features X, ConstVectorView y, const FitOptions& options = {}) {
  return fit(ModelKind::linear, X, y, options);
}
[[nodiscard]] inline Fit fit_ridge(Features X, ConstVectorView y, const FitOptions& options = {}) {
  return fit(ModelKind::ridge, X, y, options);
}
[[nodiscard]] inline Fit fit_lasso(Features X, ConstVectorView y, const FitOptions& options = {}) {
  return fit(ModelKind::lasso, X, y, options);
}
[[nodiscard]] inline Fit fit_elastic_net(Features X, ConstVectorView y, const FitOptions& options = {}) {
  return fit(ModelKind::elastic_net, X, y, options);
}
[[nodiscard]] inline Fit fit_logistic(Features X, ConstVectorView y, const FitOptions& options = {}) {
  return fit(ModelKind::logistic, X, y, options);
}
[[nodiscard]] inline Fit fit_svm(Features X, ConstVectorView y, const FitOptions& options = {}) {
  return fit(ModelKind::svm, X, y, options);
}

}  // namespace orthant
