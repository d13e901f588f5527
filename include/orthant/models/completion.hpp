// Matrix completion: minimise |L - X|^2 / 2 over the known entries of X, plus lambda |L|_*.
#pragma once

#include "orthant/models/robust_pca.hpp"

namespace orthant {

enum class CompletionMethod {
  accelerated,  ///< Proximal gradient with momentum. Its memory is linear in the known entries.
  sdp,          ///< The least |L|_* that matches them exactly, for up to 5000.
};

struct CompletionOptions {
  /// By default it falls to 1e-4 of the known part's 2-norm, or for as long as the rank stays within its limit.
  std::optional<double> lambda{};
  Index components = 50;  ///< The limit on the rank.
  CompletionMethod method = CompletionMethod::accelerated;

  std::optional<double> tolerance{};  ///< On the relative duality gap; by default 1e-5.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

/// L = U diag(values) V^T
struct CompletionModel {
  Matrix U{};
  Vector values{};
  Matrix V{};
  std::vector<std::string> user_names{};  ///< Of the rows and of the columns. Each may be empty.
  std::vector<std::string> item_names{};
};

struct CompletionFit {
  CompletionModel model;
  LowRankReport report;
};

/// The stored entries are the known ones, zeros too.
[[nodiscard]] ORTHANT_API CompletionFit fit_completion(const SparseMatrix& known,
                                                       const CompletionOptions& options = {});

/// Entries of L. A row or column of -1 is one that was never seen, and gives 0.
[[nodiscard]] ORTHANT_API Vector predict(const CompletionModel& model, ConstIndexView rows, ConstIndexView columns);

}  // namespace orthant
