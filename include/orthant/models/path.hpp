// Fitting at many strengths of the penalty, and choosing one by cross-validation.
#pragma once

#include "orthant/models/fit.hpp"

namespace orthant {

struct PathOptions {
  /// They are taken in falling order. For an SVM each stands for c = 1 / lambda.
  ConstVectorView lambdas{};
  /// Otherwise this many, evenly spaced in the logarithm: by default 100, and 9 for an SVM. With an l1 penalty the
  /// first is the least at which every penalised coefficient is 0.
  std::optional<Index> count{};
  /// The last over the first. By default 1e-3 for an l1 penalty with more rows than features, 1e-2 with fewer, 1e-4 for
  /// an SVM, and otherwise 1e-7. It is less where the largest feature is over 30 times the median one.
  std::optional<double> ratio{};
  Index folds = 5;
  Index seed = 0;  ///< Of the folds.
};

struct Path {
  Vector lambdas;  ///< Fewer than were asked for if a limit ended it.
  /// A column for each lambda, with one output's after another.
  Matrix coefficients;
  Matrix intercepts;
  Vector objectives;
  FitReport report;  ///< Its measures are the worst along the path, and its objective is the last.
};

/// Each fit starts from the one before. For every kind with a lambda.
[[nodiscard]] ORTHANT_API Path regularization_path(ModelKind kind, Features X, ConstVectorView y,
                                                   const FitOptions& options = {}, const PathOptions& grid = {});

struct CrossValidation {
  Vector lambdas;
  /// Over the folds: the mean loss on the rows held out, and its standard error. The loss is the squared error, the
  /// logistic loss, or for an SVM the share of wrong classes.
  Vector errors;
  Vector standard_errors;
  double best_lambda = 0;
  Fit fit;  ///< To all rows, at the best lambda.
};

/// The threads share the folds, each of which gets its share of every class.
[[nodiscard]] ORTHANT_API CrossValidation cross_validate(ModelKind kind, Features X, ConstVectorView y,
                                                         const FitOptions& options = {}, const PathOptions& grid = {});

}  // namespace orthant
