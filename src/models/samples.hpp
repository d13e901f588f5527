// What the unsupervised models ask of their data, and of a stored model.
#pragma once

#include "linear/design_matrix.hpp"
#include "orthant/models/any_model.hpp"

namespace orthant::models {

void require_finite(Features X);
/// Finite, and not empty.
void require_samples(Features X);
/// Finite, and with the model's features.
void require_samples_for(Index features, Features X);

/// Each column's mean, or 0 unless `centred`, and its sum of squares around that. Throws if one overflows.
[[nodiscard]] DesignMatrix::Moments plain_moments(const DesignMatrix& X, bool centred);
/// With the divisor n - 1. All 1 unless `wanted`, and so is that of a constant column.
[[nodiscard]] Vector deviations_of(const DesignMatrix::Moments& moments, Index rows, bool wanted);
/// Above this, even the square of an entry's rounding error is far from underflow.
inline constexpr double tiny_entry = 1e-100;
/// 1, except for a column so tiny that its `squares` underflow: then a power of 2 near its largest entry.
[[nodiscard]] Vector units_of_tiny_columns(const DesignMatrix& X, ConstVectorView squares);
[[nodiscard]] Vector reciprocals(Vector values);

/// Of the columns that are not constant, each measured in its unit if there are any: how many there are, and the median
/// and the largest of their sums of squares.
struct ColumnSizes {
  Index count = 0;
  double median = 0;
  double largest = 0;
};
[[nodiscard]] ColumnSizes column_sizes(ConstVectorView squares, ConstVectorView units = {});

/// A copy, after a check that it fits in memory.
[[nodiscard]] Matrix dense_copy_of(Features X);
/// scores times the transpose of the components, after checks of both.
[[nodiscard]] Matrix samples_from(ConstMatrixView scores, ConstMatrixView components);

/// Each is -1, or a position below `count`.
void require_positions(const char* name, ConstIndexView positions, Index count);

// Each throws unless the model's parts fit together.
void check_model(const Model& model);
void check_model(const PcaModel& model);
void check_model(const NmfModel& model);
void check_model(const RobustPcaModel& model);
void check_model(const CompletionModel& model);
void check_model(const RecommenderModel& model);
void check_model(const KmeansModel& model);
void check_model(const HierarchicalModel& model);
inline void check_any_model(const AnyModel& model) {
  std::visit([](const auto& fitted) { check_model(fitted); }, model);
}

}  // namespace orthant::models
