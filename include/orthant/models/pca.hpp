// Principal components: the leading singular vectors of the centred data.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

struct PcaOptions {
  std::optional<Index> components{};  ///< By default all, up to 100.
  std::optional<double> variance{};   ///< Or else as many as explain this share of the total.
  bool center = true;                 ///< Without it, this is latent semantic analysis. Sparse data stays sparse.
  bool standardize = false;

  std::optional<double> tolerance{};  ///< On the relative residual; by default 1e-6. The variances err by its square.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

struct PcaModel {
  Index features = 0;
  Matrix components{};  ///< Orthonormal columns, each with its largest entry positive.
  Vector means{};       ///< A sample x is seen as (x - means) / deviations.
  Vector deviations{};
  Vector variances{};  ///< With the divisor n - 1.
  double total_variance = 0;
  std::vector<std::string> feature_names{};
};

struct PcaReport : Report {
  double objective = 0;  ///< The largest variance.
  Vector values;         ///< The variances.
  Vector shares;         ///< Of the total.
  Vector singular_values;
  double relative_residual = 0;  ///< The largest |C v - variance v| / variance, for the covariance C.
};

struct PcaFit {
  PcaModel model;
  Matrix scores;  ///< A row for each sample.
  PcaReport report;
};

[[nodiscard]] ORTHANT_API PcaFit fit_pca(Features X, const PcaOptions& options = {});

/// From samples to scores, and back.
[[nodiscard]] ORTHANT_API Matrix transform(const PcaModel& model, Features X);
[[nodiscard]] ORTHANT_API Matrix inverse_transform(const PcaModel& model, ConstMatrixView scores);

}  // namespace orthant
