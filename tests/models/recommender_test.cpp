#include "orthant/models/recommender.hpp"

#include <numeric>

#include "core/random.hpp"
#include "models/samples.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// Two tastes, and 0 for what is unrated.
Matrix some_ratings(Index users, Index items) {
  const Matrix tastes = times(random_matrix(users, 2, 1), random_matrix(2, items, 2));
  Matrix R(users, items);
  Random random(3);
  for (Index k = 0; k < R.values().size(); ++k)
    R.data()[k] = random.uniform() < 0.5 ? 5 + 2 * tastes.data()[k] + random.uniform(-0.1, 0.1) : 0;
  return R;
}

double similarity_of(const Matrix& R, Index a, Index b, Similarity kind) {
  Matrix pair(R.cols(), 2);
  for (const Index side : {0, 1}) {
    for (Index j = 0; j < R.cols(); ++j) pair(j, side) = R(side == 0 ? a : b, j);
    const VectorView own = pair.column(side);
    const double mean =
        std::reduce(own.begin(), own.end()) / static_cast<double>(own.size() - std::count(own.begin(), own.end(), 0.0));
    for (double& entry : own)
      entry = entry == 0 ? 0 : (kind == Similarity::jaccard ? 1 : entry - (kind == Similarity::cosine ? 0 : mean));
  }
  const Matrix G = times(transposed(pair), pair);
  return G(0, 1) / (kind == Similarity::jaccard ? G(0, 0) + G(1, 1) - G(0, 1) : std::sqrt(G(0, 0) * G(1, 1)));
}

/// NaN without a neighbour.
double average_of(const Matrix& R, Index row, Index column, const RecommenderOptions& options) {
  std::vector<std::pair<double, Index>> near;
  for (Index other = 0; other < R.rows(); ++other) {
    const double similarity = similarity_of(R, row, other, options.similarity.value_or(Similarity::centered_cosine));
    if (other != row && R(other, column) != 0 && similarity > options.threshold.value_or(0))
      near.emplace_back(-similarity, other);
  }
  std::sort(near.begin(), near.end());
  near.resize(std::min(near.size(), static_cast<std::size_t>(options.neighbors.value_or(1000))));
  double sum = 0;
  double total = 0;
  for (const auto& [key, other] : near) {
    sum += (options.weighted == false ? 1 : -key) * R(other, column);
    total += options.weighted == false ? 1 : -key;
  }
  return sum / total;
}

}  // namespace

TEST_CASE("neighbourhoods give the averages of their definitions [threads]") {
  const Matrix R = some_ratings(25, 18);
  const IndexVector users{0, 3, 3, 24, 11};
  const IndexVector items{5, 0, 17, 5, 9};
  for (const RecommenderMethod method : {RecommenderMethod::user_user, RecommenderMethod::item_item}) {
    for (const Similarity similarity : {Similarity::jaccard, Similarity::cosine, Similarity::centered_cosine}) {
      for (RecommenderOptions options : {RecommenderOptions{.neighbors = 3},
                                         {.neighbors = 2, .weighted = false},
                                         {.threshold = 0.31},
                                         {.threshold = 0.99}}) {
        options.method = method;
        options.similarity = similarity;
        const RecommenderModel model = fit_recommender(SparseMatrix::from_dense(R), options).model;
        const Vector found = predict(model, users, items);
        for (Index k = 0; k < users.size(); ++k) {
          const double expected = method == RecommenderMethod::user_user
                                      ? average_of(R, users[k], items[k], options)
                                      : average_of(transposed(R), items[k], users[k], options);
          CHECK(found[k] == doctest::Approx(std::isnan(expected)
                                                ? model.mean + model.user_biases[users[k]] + model.item_biases[items[k]]
                                                : expected));
        }
      }
    }
  }
}

TEST_CASE("the three latent-factor methods reach one objective, and predict what is hidden [threads]") {
  const Matrix R = some_ratings(60, 40);
  const Matrix tastes = times(random_matrix(60, 2, 1), random_matrix(2, 40, 2));
  double reference = 0;
  for (const RecommenderMethod method : {RecommenderMethod::als, RecommenderMethod::gradient, RecommenderMethod::sgd}) {
    const auto [model, report] =
        fit_recommender(SparseMatrix::from_dense(R), {.method = method, .components = 2, .lambda = 0.5});
    double objective = (0.5 * (std::pow(two_norm(model.user_factors.values()), 2) +
                               std::pow(two_norm(model.item_factors.values()), 2)) +
                        3 * (std::pow(two_norm(model.user_biases), 2) + std::pow(two_norm(model.item_biases), 2))) /
                       2;
    const Matrix products = times(transposed(model.user_factors), model.item_factors);
    double hidden = 0;
    for (Index i = 0; i < 60; ++i) {
      for (Index j = 0; j < 40; ++j) {
        const double value = model.mean + model.user_biases[i] + model.item_biases[j] + products(i, j);
        objective += R(i, j) != 0 ? std::pow(value - R(i, j), 2) / 2 : 0;
        hidden += R(i, j) == 0 ? std::pow(value - 5 - 2 * tastes(i, j), 2) / 1200 : 0;
      }
    }
    CAPTURE(report.method);
    CHECK(report.objective == doctest::Approx(objective));
    if (method == RecommenderMethod::als) reference = objective;
    CHECK(objective == doctest::Approx(reference).epsilon(2e-3));
    CHECK((hidden < 0.01 && (report.converged() || method == RecommenderMethod::sgd)));
  }
}

TEST_CASE("lists hold the best unrated items, and strangers get the means") {
  const Matrix R = some_ratings(30, 20);
  for (const RecommenderMethod method : {RecommenderMethod::als, RecommenderMethod::item_item}) {
    const RecommenderModel model = fit_recommender(SparseMatrix::from_dense(R), {.method = method}).model;
    const Recommendations all = recommend(model, 4, 100);
    Index unrated = 0;
    for (Index j = 0; j < 20; ++j) unrated += R(4, j) == 0 ? 1 : 0;
    CHECK((all.items.size() == unrated && std::is_sorted(all.ratings.begin(), all.ratings.end(), std::greater<>())));
    CHECK(std::none_of(all.items.begin(), all.items.end(), [&](Index j) { return R(4, j) != 0; }));
    CHECK(distance(predict(model, IndexVector(unrated, 4), all.items), all.ratings) == 0);
    CHECK(recommend(model, 4, 2).items[1] == all.items[1]);
    CHECK(distance(predict(model, IndexVector{-1, -1, 2}, IndexVector{-1, 7, -1}),
                   Vector{model.mean, model.mean + model.item_biases[7], model.mean + model.user_biases[2]}) == 0);
    CHECK_ERROR(predict(model, IndexVector{30}, IndexVector{0}), invalid_argument, "users holds 30");
  }
  CHECK(two_norm(fit_recommender(SparseMatrix::from_dense(R), {.bias_lambda = inf}).model.item_biases) == 0);
  CHECK(predict(fit_recommender(SparseMatrix::from_dense(Matrix{{4, 0}, {0, 4}})).model, IndexVector{0},
                IndexVector{1})[0] == 4);
  CHECK_ERROR(fit_recommender(SparseMatrix(2, 2)), invalid_argument, "no ratings");
  CHECK_ERROR(fit_recommender(SparseMatrix::from_dense(R), {.neighbors = 3}), invalid_argument,
              "neighbors is not an option of als");
}
