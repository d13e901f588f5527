// Nonnegative matrix factorization: minimise |X - U V^T|^2 / 2 over U, V >= 0. No iteration raises that.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

enum class NmfMethod {
  hals,              ///< Column by column: all of V, and then all of U.
  alternating_hals,  ///< A column of V, and then that of U.
  arknls,            ///< Blocks of columns, each solved exactly (Chu, Shi, Eswar and Park).
  symmetric,         ///< With U = V, for a symmetric X.
};

enum class NmfStart { nndsvd, random };

struct NmfOptions {
  Index components = 2;
  NmfMethod method = NmfMethod::hals;
  Index block_size = 3;  ///< For arknls: 1, 2 or 3 columns.
  NmfStart initial = NmfStart::nndsvd;
  Index seed = 0;
  /// For hals and arknls: repeat the cheap sweeps on a factor, and extrapolate while that lowers the objective.
  bool accelerate = true;

  std::optional<double> tolerance{};  ///< On the relative projected gradient; by default 1e-5.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

struct NmfModel {
  Index features = 0;
  Matrix components{};  ///< V. Unless the fit was symmetric, its columns have length 1 or 0.
  std::vector<std::string> feature_names{};
};

struct NmfReport : Report {
  double objective = 0;
  double gradient_norm = 0;
  double relative_error = 0;  ///< |X - U V^T| / |X|
};

struct NmfFit {
  NmfModel model;
  Matrix scores;  ///< U
  NmfReport report;
};

[[nodiscard]] ORTHANT_API NmfFit fit_nmf(Features X, const NmfOptions& options = {});

/// The best nonnegative scores for these samples, and the samples that scores stand for.
[[nodiscard]] ORTHANT_API Matrix transform(const NmfModel& model, Features X);
[[nodiscard]] ORTHANT_API Matrix inverse_transform(const NmfModel& model, ConstMatrixView scores);

}  // namespace orthant
