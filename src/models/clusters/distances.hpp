// Distances between samples. The features are summed in their order and without fused operations, as a plain loop
// would, so that distances which tie there tie here.
#pragma once

#include "models/sample_rows.hpp"
#include "orthant/models/hierarchical.hpp"

namespace orthant::models {

class Distances {
 public:
  /// It keeps a copy of X.
  Distances(Features X, Distance kind, bool standardize);

  [[nodiscard]] Index size() const { return order_.size(); }
  /// The sample at a position.
  [[nodiscard]] Index sample(Index position) const { return order_[position]; }
  /// About the operations of one distance.
  [[nodiscard]] Index work() const { return sparse_ ? 8 * mean_row_length(sparse_->view()) : 1 + dense_.cols() / 4; }

  /// From the sample at one position to those from `begin` up to `end`.
  void fill(Index from, Index begin, Index end, double* distances) const;
  void swap(Index a, Index b);

 private:
  /// Folds add(sum, entry, entry) over the samples at two positions.
  [[nodiscard]] double sum_over_pair(Index first, Index second, const auto& add) const;
  [[nodiscard]] double cosine_distance(Index first, Index second, double inner_product) const;

  Distance kind_;
  IndexVector order_;
  Vector scales_;   // for the cosine distance, powers of two that keep the squares in range
  Vector lengths_;  // after those
  Matrix dense_;    // with rows of padding below
  std::optional<SampleRows> sparse_;
};

}  // namespace orthant::models
