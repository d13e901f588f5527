// k-means: centres that minimise the inertia, which is the sum of the squared distances to the nearest.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

struct KmeansOptions {
  /// If unset, each count up to `max_clusters` is fitted, and the elbow of their inertias is taken.
  std::optional<Index> clusters{};
  Index max_clusters = 10;
  Index starts = 10;  ///< Each by greedy k-means++. The best is kept.
  Index seed = 0;
  ConstVectorView start{};  ///< Or else these centres, in the layout of the model's.
  bool standardize = false;

  std::optional<Index> max_iterations{};  ///< For each start, which converges when no sample changes its cluster.
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

struct KmeansModel {
  Index features = 0;
  Matrix centers{};     ///< A row for each cluster, in the data's own units.
  Vector deviations{};  ///< What each feature is divided by in a distance.
  std::vector<std::string> feature_names{};
};

struct KmeansReport : Report {
  double objective = 0;
  Index clusters = 0;  ///< Fewer than were asked for if there are fewer distinct samples.
  Vector sizes;
  Vector inertias;  ///< The elbow curve, from one cluster on.
};

struct KmeansFit {
  KmeansModel model;
  IndexVector labels;
  KmeansReport report;
};

[[nodiscard]] ORTHANT_API KmeansFit fit_kmeans(Features X, const KmeansOptions& options = {});

/// For each sample, the nearest centre.
[[nodiscard]] ORTHANT_API IndexVector predict(const KmeansModel& model, Features X);

}  // namespace orthant
