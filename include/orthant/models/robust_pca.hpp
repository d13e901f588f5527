// Robust PCA: minimise |L|_* + lambda |S|_1 subject to L + S = X (Candes, Li, Ma and Wright).
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

struct RobustPcaOptions {
  std::optional<double> lambda{};  ///< By default 1 over the root of the longer side of X.
  bool partial_svd = true;         ///< Follow the leading singular vectors from one iteration to the next.

  std::optional<double> tolerance{};  ///< On the relative residual and duality gap; by default 1e-7.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

/// L is scores times the transpose of the components.
struct RobustPcaModel {
  Index features = 0;
  Matrix components{};  ///< Orthonormal columns.
  Matrix scores{};
  SparseMatrix outliers{};  ///< S
  std::vector<std::string> feature_names{};
};

/// Of robust PCA, and of matrix completion.
struct LowRankReport : Report {
  double objective = 0;
  /// |X - L - S| / |X|; for a completion, the misfit on the known entries over their norm.
  double primal_residual = 0;
  double duality_gap = 0;
  double lambda = 0;
  Vector values;  ///< The singular values that are not 0.
};

struct RobustPcaFit {
  RobustPcaModel model;
  LowRankReport report;
};

[[nodiscard]] ORTHANT_API RobustPcaFit fit_robust_pca(Features X, const RobustPcaOptions& options = {});

/// For each sample the scores with the least absolute errors, which outliers do not sway; and the clean samples.
[[nodiscard]] ORTHANT_API Matrix transform(const RobustPcaModel& model, Features X);
[[nodiscard]] ORTHANT_API Matrix inverse_transform(const RobustPcaModel& model, ConstMatrixView scores);

}  // namespace orthant
