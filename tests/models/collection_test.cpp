#include <fstream>
#include <numeric>
#include <sstream>

#include "core/random.hpp"
#include "models/samples.hpp"
#include "orthant/io/dataset.hpp"
#include "orthant/io/ratings.hpp"
#include "support/files.hpp"

using namespace orthant;
using namespace orthant::testing;

TEST_CASE("the public data sets reach their certified objectives [collection]" * doctest::skip(no_data())) {
  std::ifstream table(data_path("learn/expected.tsv"));
  int count = 0;
  for (std::string line; std::getline(table, line);) {
    std::string file;
    std::string name;
    double strength = 0;
    double objective = 0;
    if (!(std::istringstream(line) >> file >> name >> strength >> objective)) continue;
    CAPTURE(line);
    const Dataset data = read_dataset(data_path("learn/" + file));
    const FitReport report =
        name == "lasso" ? fit_lasso(data.X, data.y, {.lambda = strength}).report
        : name.starts_with("svm")
            ? fit_svm(data.X, data.y,
                      {.c = strength, .kernel = name == "svm-rbf" ? KernelKind::gaussian : KernelKind::linear})
                  .report
            : fit_logistic(data.X, data.y,
                           {.lambda = strength, .penalty = name == "logistic-l1" ? Penalty::l1 : Penalty::l2})
                  .report;
    CHECK(report.converged());
    CHECK(std::abs(report.objective / objective - 1) < 1e-6);
    ++count;
  }
  CHECK(count == 38);
}

TEST_CASE("the public data sets have their variances and inertias [collection]" * doctest::skip(no_data())) {
  std::ifstream table(data_path("learn/expected.tsv"));
  int count = 0;
  for (std::string line; std::getline(table, line);) {
    std::string file;
    std::string name;
    std::string extra;
    double objective = 0;
    if (!(std::istringstream(line) >> file >> name >> extra >> objective >> extra) ||
        (name != "pca" && name != "kmeans"))
      continue;
    CAPTURE(line);
    const bool has_target = file.find(".csv") != std::string::npos && file != "USArrests.csv";
    const Dataset data = read_dataset(data_path("learn/" + file), has_target ? DatasetOptions() : for_unsupervised());
    ++count;
    if (name == "kmeans") {
      const Index clusters = std::stoi(extra.substr(extra.find(";k=") + 3));
      CHECK(fit_kmeans(data.X, {.clusters = clusters, .starts = 50}).report.objective ==
            doctest::Approx(objective).epsilon(1e-3));
      continue;
    }
    const PcaFit found = fit_pca(data.X);
    std::istringstream variances(extra.substr(extra.find("variances=") + 10));
    Index k = 0;
    for (char next = ','; next == ',' && variances >> objective >> next; ++k)
      CHECK(std::abs(found.report.values[k] / objective - 1) < 1e-9);
    CHECK((k >= 4 && found.report.converged()));
  }
  CHECK(count == 12);
  const Vector shares = fit_pca(read_dataset(data_path("learn/iris.csv")).X, {.standardize = true}).report.shares;
  CHECK(distance(shares.segment(0, 2), Vector{0.73, 0.23}) < 0.005);
}

TEST_CASE("on held-out film ratings the latent factors beat the means [collection]" * doctest::skip(no_data())) {
  const Ratings all = read_ratings(data_path("learn/movietweetings_100k.dat.gz"));
  REQUIRE(all.values.size() == 100'000);
  std::vector<Index> shuffled(100'000);
  std::iota(shuffled.begin(), shuffled.end(), 0);
  Random(1).shuffle(shuffled);
  const auto part = [&](Index begin, Index count) {
    Ratings some{IndexVector(count), IndexVector(count), Vector(count), all.user_names, all.item_names};
    for (Index k = 0; k < count; ++k) {
      const Index from = shuffled[static_cast<std::size_t>(begin + k)];
      std::tie(some.users[k], some.items[k], some.values[k]) =
          std::tie(all.users[from], all.items[from], all.values[from]);
    }
    return some;
  };
  const Ratings train = part(0, 80'000);
  const Ratings test = part(80'000, 20'000);
  const auto error_of = [&](const Vector& predictions) {
    return score(Model(), predictions, test.values).root_mean_squared_error.value_or(inf);
  };
  const double mean = std::reduce(train.values.begin(), train.values.end()) / 80'000;
  Matrix sums(std::ssize(all.item_names), 2);
  for (Index k = 0; k < 80'000; ++k) {
    sums(train.items[k], 0) += train.values[k];
    ++sums(train.items[k], 1);
  }
  Vector item_means(20'000, mean);
  for (Index k = 0; k < 20'000; ++k) {
    if (sums(test.items[k], 1) > 0) item_means[k] = sums(test.items[k], 0) / sums(test.items[k], 1);
  }
  MESSAGE("global mean ", error_of(Vector(20'000, mean)), ", item mean ", error_of(item_means));
  using enum RecommenderMethod;
  for (const RecommenderMethod method : {als, gradient, sgd, user_user, item_item}) {
    const RecommenderFit found = fit_recommender(to_matrix(train), {.method = method});
    const double error = error_of(predict(found.model, test.users, test.items));
    MESSAGE(found.report.method, " ", error, ", ", to_string(found.report.status), " after ", found.report.iterations);
    CHECK(error < (method < user_user ? 0.92 * error_of(item_means) : error_of(Vector(20'000, mean))));
  }
}
