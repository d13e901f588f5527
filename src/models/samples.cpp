#include "models/samples.hpp"

#include "core/memory.hpp"
#include "dense/entries.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/properties.hpp"

namespace orthant::models {

void require_finite(Features X) {
  X.sparse() != nullptr ? orthant::require_finite("X", *X.sparse()) : orthant::require_finite("X", X.dense());
}

void require_samples(Features X) {
  if (X.rows() == 0 || X.cols() == 0)
    fail(ErrorCode::invalid_argument, "X has no {}", X.rows() == 0 ? "rows" : "columns");
  require_finite(X);
}

void require_samples_for(Index features, Features X) {
  require_match("X", X.cols(), "columns", "the model", features, "features");
  require_finite(X);
}

DesignMatrix::Moments plain_moments(const DesignMatrix& X, bool centred) {
  if (X.all_rows() == 0 || X.cols() == 0)
    fail(ErrorCode::invalid_argument, "X has no {}", X.all_rows() == 0 ? "rows" : "columns");
  return X.checked_moments(Vector(X.rows(), 1), centred);
}

Vector deviations_of(const DesignMatrix::Moments& moments, Index rows, bool wanted) {
  Vector deviations = moments.squares;
  for (double& entry : deviations)
    entry = wanted && entry > 0 ? std::sqrt(entry / static_cast<double>(std::max<Index>(rows - 1, 1))) : 1;
  return deviations;
}

Vector units_of_tiny_columns(const DesignMatrix& X, ConstVectorView squares) {
  Vector units(X.cols());
  if (std::ranges::any_of(squares, [](double sum) { return sum < tiny_entry * tiny_entry; })) {
    for (Index i = 0; i < X.rows(); ++i)
      X.for_row(i, [&](Index j, double entry) { units[j] = std::max(units[j], std::abs(entry)); });
    X.team().fold(units, [](VectorView own, ConstVectorView other) {
      std::transform(own.begin(), own.end(), other.begin(), own.begin(),
                     [](double a, double b) { return std::max(a, b); });
    });
  }
  for (double& unit : units) unit = unit > 0 && unit < tiny_entry ? 1 / unit_scale(unit) : 1;
  return units;
}

Vector reciprocals(Vector values) {
  for (double& entry : values) entry = 1 / entry;
  return values;
}

ColumnSizes column_sizes(ConstVectorView squares, ConstVectorView units) {
  std::vector<double> sizes;
  for (Index j = 0; j < squares.size(); ++j) {
    if (squares[j] > 0) sizes.push_back(units.empty() ? squares[j] : squares[j] / units[j] / units[j]);
  }
  if (sizes.empty()) return {};
  std::sort(sizes.begin(), sizes.end());
  return {std::ssize(sizes), sizes[(sizes.size() - 1) / 2], sizes.back()};
}

Matrix dense_copy_of(Features X) {
  require_memory("a dense copy of X", 8 * static_cast<double>(X.rows()) * static_cast<double>(X.cols()));
  return X.sparse() != nullptr ? X.sparse()->to_dense() : copy_of(X.dense());
}

Matrix samples_from(ConstMatrixView scores, ConstMatrixView components) {
  require_match("scores", scores.cols(), "columns", "the model", components.cols(), "components");
  orthant::require_finite("scores", scores);
  require_memory("the samples", 8 * static_cast<double>(scores.rows()) * static_cast<double>(components.rows()));
  return product(scores, components, Transpose::no, Transpose::yes);
}

void require_positions(const char* name, ConstIndexView positions, Index count) {
  for (const Index position : positions) {
    if (position < -1 || position >= count)
      fail(ErrorCode::invalid_argument,
           "{} holds {}, but the model has {}, counted from 0; -1 stands for an unseen one", name, position, count);
  }
}

}  // namespace orthant::models
