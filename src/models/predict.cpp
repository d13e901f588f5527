// Applying a model.
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "models/samples.hpp"
#include "models/solvers.hpp"
#include "models/svm/kernel_rows.hpp"
#include "models/tables.hpp"

namespace orthant {
namespace models {

Matrix outputs_of(const Model& model, const DesignMatrix& X) {
  Matrix outputs(X.rows(), model.outputs());
  if (model.kernel.kind == KernelKind::linear) {
    for (Index k = 0; k < model.outputs(); ++k) X.multiply(model.coefficients.column(k), outputs.column(k));
  } else {
    const DesignMatrix vectors({}, &model.support_vectors);
    const Vector centres = kernel_centres(model, vectors);
    const Vector scales = reciprocals(model.deviations);
    const KernelRows support(model.kernel, vectors, centres, scales);
    const KernelRows samples(model.kernel, X, centres, scales);
    for (Index k = 0; k < model.outputs(); ++k)
      samples.add_sums(support, model.multipliers.column(k), outputs.column(k));
  }
  for (Index k = 0; k < model.outputs(); ++k) {
    for (double& output : outputs.column(k)) output += model.intercepts[k];
  }
  return outputs;
}

Vector predictions_from(const Model& model, ConstMatrixView outputs) {
  Vector predictions(outputs.column(0));
  for (Index i = 0; i < predictions.size() && !model.classes.empty(); ++i) {
    Index best = outputs.cols() == 1 && outputs(i, 0) > 0 ? 1 : 0;
    for (Index k = 1; k < outputs.cols(); ++k) best = outputs(i, k) > outputs(i, best) ? k : best;
    predictions[i] = model.classes[best];
  }
  return predictions;
}

}  // namespace models

Matrix decision_values(const Model& model, Features X) {
  models::check_model(model);
  models::require_samples_for(model.features, X);
  return models::outputs_of(model, DesignMatrix(X.dense(), X.sparse()));
}

Vector predict(const Model& model, Features X) { return models::predictions_from(model, decision_values(model, X)); }

std::string class_name(const Model& model, Index position) {
  if (position < 0 || position >= model.classes.size())
    fail(ErrorCode::invalid_argument, "position is {}, but the model has {} classes", position, model.classes.size());
  return position < std::ssize(model.class_names) ? model.class_names[static_cast<std::size_t>(position)]
                                                  : to_text(model.classes[position]);
}

// In logarithms, so that a row which every output rejects still gets shares.
Matrix probabilities(const Model& model, Features X) {
  if (model.kind != ModelKind::logistic) fail(ErrorCode::invalid_argument, "only a logistic model has probabilities");
  const Matrix outputs = decision_values(model, X);
  Matrix shares(X.rows(), model.classes.size());
  for (Index i = 0; i < shares.rows(); ++i) {
    double top = -infinity;
    for (Index k = 0; k < shares.cols(); ++k) {
      const double output = outputs.cols() > 1 ? outputs(i, k) : (k == 1 ? outputs(i, 0) : -outputs(i, 0));
      shares(i, k) = std::min(output, 0.0) - std::log1p(std::exp(-std::abs(output)));
      top = std::max(top, shares(i, k));
    }
    double total = 0;
    for (Index k = 0; k < shares.cols(); ++k) total += shares(i, k) = std::exp(shares(i, k) - top);
    for (Index k = 0; k < shares.cols(); ++k) shares(i, k) /= total;
  }
  return shares;
}

Score score(const Model& model, ConstVectorView predictions, ConstVectorView y) {
  require_match("y", y.size(), "entries", "predictions", predictions.size(), "entries");
  if (y.empty()) fail(ErrorCode::invalid_argument, "y is empty");
  require_finite("y", y);
  const auto count = static_cast<double>(y.size());
  Vector errors(y);
  kernels::axpy(-1, predictions, errors);
  Score found;
  if (!model.classes.empty()) {
    found.accuracy = static_cast<double>(std::count(errors.begin(), errors.end(), 0.0)) / count;
    return found;
  }
  const double misfit = kernels::norm2(errors);
  found.root_mean_squared_error = misfit / std::sqrt(count);
  const double mean = std::reduce(y.begin(), y.end()) / count;
  std::transform(y.begin(), y.end(), errors.begin(), [mean](double value) { return value - mean; });
  if (std::adjacent_find(y.begin(), y.end(), std::not_equal_to<>()) != y.end())
    found.r_squared = 1 - std::pow(misfit / kernels::norm2(errors), 2);
  return found;
}

}  // namespace orthant
