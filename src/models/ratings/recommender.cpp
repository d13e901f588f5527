// The entry points of the recommenders.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "models/ratings/latent_factors.hpp"
#include "models/ratings/neighbours.hpp"
#include "models/samples.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

bool uses_neighbours(RecommenderMethod method) {
  return method == RecommenderMethod::user_user || method == RecommenderMethod::item_item;
}

void check_options(const RecommenderOptions& options) {
  validate(options);
  const auto allow = [&](const char* name, bool is_given, bool belongs) {
    if (is_given && !belongs)
      fail(ErrorCode::invalid_argument, "{} is not an option of {}", name,
           name_of(options.method, recommender_method_names));
  };
  const bool has_neighbours = uses_neighbours(options.method);
  allow("components", options.components.has_value(), !has_neighbours);
  allow("lambda", options.lambda.has_value(), !has_neighbours);
  allow("step_size", options.step_size.has_value(), options.method == RecommenderMethod::sgd);
  allow("similarity", options.similarity.has_value(), has_neighbours);
  allow("neighbors", options.neighbors.has_value(), has_neighbours);
  allow("threshold", options.threshold.has_value(), has_neighbours);
  allow("weighted", options.weighted.has_value(), has_neighbours);
}

Vector unclipped_predictions(const RecommenderModel& model, ConstIndexView users, ConstIndexView items) {
  Vector predictions(users.size(), model.mean);
  for (Index k = 0; k < users.size(); ++k) {
    if (users[k] >= 0) predictions[k] += model.user_biases[users[k]];
    if (items[k] >= 0) predictions[k] += model.item_biases[items[k]];
    for (Index c = 0; c < model.user_factors.rows() && users[k] >= 0 && items[k] >= 0; ++c)
      predictions[k] += model.user_factors(c, users[k]) * model.item_factors(c, items[k]);
  }
  if (uses_neighbours(model.method)) models::predict_by_neighbours(model, users, items, predictions);
  return predictions;
}

Vector clipped(const RecommenderModel& model, Vector predictions) {
  const auto [lowest, highest] = std::ranges::minmax(model.ratings.values());
  for (double& prediction : predictions) prediction = std::clamp(prediction, lowest, highest);
  return predictions;
}

}  // namespace

RecommenderFit fit_recommender(const SparseMatrix& ratings, const RecommenderOptions& options) {
  check_options(options);
  IterationLoop loop(Controls::from(options, 1e-3, options.method == RecommenderMethod::sgd ? 200 : 2000));
  const ScopedThreads threads(options.threads);
  if (ratings.nonzeros() == 0) fail(ErrorCode::invalid_argument, "there are no ratings");
  if (!(kernels::norm2(ratings.values()) < 1e100))
    fail(ErrorCode::non_finite, "a rating is NaN or infinite, or far too large");
  const Index components = uses_neighbours(options.method) ? 0 : options.components.value_or(10);
  require_memory("the factors", 40 * static_cast<double>((ratings.rows() + ratings.cols()) * (components + 1)));
  RecommenderFit fit{.model = {.method = options.method,
                               .ratings = ratings,
                               .similarity = options.similarity.value_or(Similarity::centered_cosine),
                               .neighbors = options.neighbors.value_or(options.threshold ? 0 : 30),
                               .threshold = options.threshold.value_or(0),
                               .weighted = options.weighted.value_or(true)},
                     .report = {}};
  fit.report = models::fit_latent_factors(fit.model, components, options, loop);
  fit.report.method = name_of(options.method, recommender_method_names);
  return fit;
}

Vector predict(const RecommenderModel& model, ConstIndexView users, ConstIndexView items) {
  models::check_model(model);
  require_match("users", users.size(), "entries", "items", items.size(), "entries");
  models::require_positions("users", users, model.ratings.rows());
  models::require_positions("items", items, model.ratings.cols());
  return clipped(model, unclipped_predictions(model, users, items));
}

Recommendations recommend(const RecommenderModel& model, Index user, Index count) {
  models::check_model(model);
  models::require_positions("user", {&user, 1}, model.ratings.rows());
  if (count < 0) fail(ErrorCode::invalid_argument, "count is {}, but cannot be negative", count);
  BasicVector<bool> is_rated(model.ratings.cols());
  if (user >= 0) CsrView(model.ratings).for_row(user, [&](Index item, double /*rating*/) { is_rated[item] = true; });
  std::vector<Index> items;
  for (Index item = 0; item < is_rated.size(); ++item) {
    if (!is_rated[item]) items.push_back(item);
  }
  const Vector predictions = unclipped_predictions(model, IndexVector(std::ssize(items), user), items);
  std::vector<std::tuple<double, double, Index>> ranking;
  ranking.reserve(items.size());
  for (const Index item : items)
    ranking.emplace_back(-predictions[std::ssize(ranking)], -model.item_biases[item], item);
  count = std::min<Index>(count, std::ssize(items));
  std::partial_sort(ranking.begin(), ranking.begin() + count, ranking.end());
  Recommendations best{IndexVector(count), Vector(count)};
  for (Index k = 0; k < count; ++k) {
    best.items[k] = std::get<2>(ranking[static_cast<std::size_t>(k)]);
    best.ratings[k] = -std::get<0>(ranking[static_cast<std::size_t>(k)]);
  }
  best.ratings = clipped(model, std::move(best.ratings));
  return best;
}

}  // namespace orthant
