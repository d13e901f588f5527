// A fitted regression or classifier, and its predictions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

enum class ModelKind { linear, ridge, lasso, elastic_net, logistic, svm };

enum class KernelKind { linear, polynomial, gaussian };

/// u^T v, or (gamma u^T v + offset)^degree, or exp(-gamma |u - v|^2).
struct Kernel {
  KernelKind kind = KernelKind::linear;
  double gamma = 1;
  Index degree = 3;
  double offset = 1;
};

/// A model has one output for a regression or for two classes, where it is positive for the second. With more classes
/// it has one for each, against the rest.
struct Model {
  ModelKind kind = ModelKind::linear;
  Index features = 0;
  /// A row for each feature, in the data's own units, and a column for each output. Empty unless the kernel is linear.
  Matrix coefficients{};
  Vector intercepts{};
  /// The values of y, rising. Empty for a regression.
  Vector classes{};

  // With a kernel that is not linear, an output is its intercept plus the sum over the support vectors of
  // multiplier times kernel.
  Kernel kernel{};
  SparseMatrix support_vectors{};
  Matrix multipliers{};  ///< Alpha times the label's sign: a row for each support vector.
  /// The kernel sees a sample x as (x - means) / deviations. Each may be empty, and a mostly zero feature has 0 for a
  /// mean.
  Vector means{};
  Vector deviations{};

  // Each of these may be empty.
  std::vector<std::string> feature_names{};
  std::vector<std::string> class_names{};
  std::string target_name{};

  [[nodiscard]] Index outputs() const noexcept { return intercepts.size(); }
};

/// The name of the class at this position of `classes`, or else its number as text.
[[nodiscard]] ORTHANT_API std::string class_name(const Model& model, Index position);

/// For each row, the value or the class.
[[nodiscard]] ORTHANT_API Vector predict(const Model& model, Features X);
/// A column for each output.
[[nodiscard]] ORTHANT_API Matrix decision_values(const Model& model, Features X);
/// Of a logistic model: a column for each class. Each row sums to 1.
[[nodiscard]] ORTHANT_API Matrix probabilities(const Model& model, Features X);

/// A classifier has the first, and a regression the others.
struct Score {
  std::optional<double> accuracy;
  std::optional<double> root_mean_squared_error;
  std::optional<double> r_squared;  ///< Unset if y is constant.
};

/// How well `predictions` of this model match y.
[[nodiscard]] ORTHANT_API Score score(const Model& model, ConstVectorView predictions, ConstVectorView y);

}  // namespace orthant
