// Predicting ratings. The latent-factor methods minimise
//
//     sum of (mean + user's bias + item's bias + p^T q - rating)^2 / 2
//         + lambda |p, q|^2 / 2 + bias_lambda |biases|^2 / 2
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "orthant/models/features.hpp"

namespace orthant {

enum class RecommenderMethod {
  als,  ///< Latent factors, by alternating least squares,
  gradient,
  sgd,
  user_user,  ///< or an average of the ratings of neighbours.
  item_item,
};

enum class Similarity { jaccard, cosine, centered_cosine };

/// An option that does not belong to the method is an error.
struct RecommenderOptions {
  RecommenderMethod method = RecommenderMethod::als;
  std::optional<Index> components{};  ///< By default 10.
  /// By default 2/3 of the ratings' deviation, times the root of how many ratings share a user or an item with the
  /// average rating. That is about the size of what noise alone would put into a factor.
  std::optional<double> lambda{};
  double bias_lambda = 3;             ///< Infinity leaves the biases out.
  std::optional<double> step_size{};  ///< The first of sgd; by default 0.02.
  Index seed = 0;

  std::optional<Similarity> similarity{};  ///< By default centered_cosine.
  std::optional<Index> neighbors{};   ///< The most similar that count; by default 30, or all above a given threshold.
  std::optional<double> threshold{};  ///< That a similarity must exceed; by default 0.
  std::optional<bool> weighted{};     ///< By the similarity, as by default.

  std::optional<double> tolerance{};  ///< On the relative gradient; by default 1e-3.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
};

struct RecommenderModel {
  RecommenderMethod method = RecommenderMethod::als;
  SparseMatrix ratings{};  ///< A row for each user, and a column for each item.
  double mean = 0;
  Vector user_biases{};
  Vector item_biases{};
  Matrix user_factors{};  ///< A column for each.
  Matrix item_factors{};

  Similarity similarity = Similarity::centered_cosine;
  Index neighbors = 0;  ///< 0 for all.
  double threshold = 0;
  bool weighted = true;

  std::vector<std::string> user_names{};  ///< Each may be empty.
  std::vector<std::string> item_names{};
};

/// For the neighbourhood methods it is that of the biases, which they fall back on.
struct RecommenderReport : Report {
  double objective = 0;
  double gradient_norm = 0;
  double lambda = 0;
};

struct RecommenderFit {
  RecommenderModel model;
  RecommenderReport report;
};

/// The stored entries are the ratings, zeros too.
[[nodiscard]] ORTHANT_API RecommenderFit fit_recommender(const SparseMatrix& ratings,
                                                         const RecommenderOptions& options = {});

/// Within the range of the known ratings. A user or item of -1 is one that was never seen. For that, and where there is
/// no neighbour, the prediction is the mean plus whichever biases are known.
[[nodiscard]] ORTHANT_API Vector predict(const RecommenderModel& model, ConstIndexView users, ConstIndexView items);

struct Recommendations {
  IndexVector items;
  Vector ratings;
};

/// The items that the user has not rated, best first. Among equal predictions, the item with the larger bias leads.
[[nodiscard]] ORTHANT_API Recommendations recommend(const RecommenderModel& model, Index user, Index count);

}  // namespace orthant
