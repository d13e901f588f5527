// Agglomerative clustering, in a time that grows with the square of the samples.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

enum class Linkage { single, complete, average, ward };
enum class Distance { euclidean, l1, l_infinity, cosine };

struct HierarchicalOptions {
  Linkage linkage = Linkage::average;  ///< All but `single` hold the n (n - 1) / 2 distances.
  Distance distance = Distance::euclidean;
  bool standardize = false;

  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

struct HierarchicalModel {
  Index samples = 0;
  /// SciPy's linkage matrix. Row k joins two clusters, at a height and with a size, into cluster samples + k.
  /// If a limit ended the fit, rows are missing.
  Matrix merges{};
  std::vector<std::string> row_names{};
};

struct HierarchicalFit {
  HierarchicalModel model;
  Report report;
};

[[nodiscard]] ORTHANT_API HierarchicalFit fit_hierarchical(Features X, const HierarchicalOptions& options = {});

/// With neither, the cut is at the widest gap between heights.
struct CutOptions {
  std::optional<Index> clusters{};
  std::optional<double> height{};  ///< Merges up to it are made.
};

/// Each sample's cluster, numbered from 0 in the order of their first samples.
[[nodiscard]] ORTHANT_API IndexVector cut_tree(const HierarchicalModel& model, const CutOptions& options = {});

}  // namespace orthant
