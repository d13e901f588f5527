#include "models/samples.hpp"
#include "orthant/models/hierarchical.hpp"
#include "orthant/models/kmeans.hpp"
#include "support/allocations.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// Sample i belongs to group i modulo `groups`.
Matrix blobs(Index rows, Index cols, Index groups, double spread) {
  const Matrix centres = random_matrix(groups, cols, 1);
  Matrix X = random_matrix(rows, cols, 2);
  for (Index k = 0; k < X.values().size(); ++k)
    X.data()[k] = spread * X.data()[k] + centres(k % rows % groups, k / rows);
  return X;
}

double distance_of(const Matrix& A, Index a, const Matrix& B, Index b, Distance kind = Distance::euclidean) {
  std::array<double, 6> sums{};
  for (Index j = 0; j < A.cols(); ++j) {
    const double gap = std::abs(A(a, j) - B(b, j));
    sums = {sums[0] + gap * gap,         sums[1] + gap,
            std::max(sums[2], gap),      sums[3] + A(a, j) * B(b, j),
            sums[4] + A(a, j) * A(a, j), sums[5] + B(b, j) * B(b, j)};
  }
  return std::array{std::sqrt(sums[0]), sums[1], sums[2], 1 - sums[3] / std::sqrt(sums[4] * sums[5])}.at(
      static_cast<std::size_t>(kind));
}

/// Each sample is with its nearest centre, and each centre is its samples' mean.
void check_fixed_point(const Matrix& X, const KmeansFit& found) {
  const Matrix& centres = found.model.centers;
  Matrix means(centres.rows(), X.cols());
  double inertia = 0;
  Index misplaced = 0;
  for (Index i = 0; i < X.rows(); ++i) {
    const double own = distance_of(X, i, centres, found.labels[i]);
    inertia += own * own;
    for (Index c = 0; c < centres.rows(); ++c) misplaced += distance_of(X, i, centres, c) < own * (1 - 1e-12) ? 1 : 0;
    for (Index j = 0; j < X.cols(); ++j) means(found.labels[i], j) += X(i, j) / found.report.sizes[found.labels[i]];
  }
  CHECK((found.report.converged() && misplaced == 0 && distance(means, centres) < 1e-12 * two_norm(centres.values())));
  CHECK(found.report.objective == doctest::Approx(inertia));
  CHECK(std::ranges::equal(predict(found.model, X), found.labels));
}

using Cluster = std::vector<Index>;

/// By its definition, from all pairs of samples.
double linkage_of(const Matrix& X, const Cluster& a, const Cluster& b, Linkage linkage, Distance kind) {
  const auto count = static_cast<double>(a.size() * b.size());
  double result = linkage == Linkage::single ? inf : 0;
  Matrix means(2, X.cols());
  for (const Index i : a) {
    for (const Index k : b) {
      const double one = distance_of(X, i, X, k, kind);
      result = linkage == Linkage::single
                   ? std::min(result, one)
                   : (linkage == Linkage::complete ? std::max(result, one) : result + one / count);
      for (Index j = 0; j < X.cols() && linkage == Linkage::ward; ++j) means(0, j) += (X(i, j) - X(k, j)) / count;
    }
  }
  return linkage == Linkage::ward
             ? std::sqrt(2 * count / static_cast<double>(a.size() + b.size())) * distance_of(means, 0, means, 1)
             : result;
}

/// Each merge is at its clusters' distance, and at the least of all.
void check_tree(const Matrix& X, const Matrix& merges, Linkage linkage, Distance kind) {
  std::vector<Cluster> clusters;
  clusters.reserve(static_cast<std::size_t>(X.rows()));
  for (Index i = 0; i < X.rows(); ++i) clusters.push_back({i});
  double worst = 0;
  REQUIRE(merges.rows() == X.rows() - 1);
  for (Index k = 0; k < merges.rows(); ++k) {
    for (std::size_t a = 0; a < clusters.size() && k % 5 == 0; ++a) {
      for (std::size_t b = 0; b < a && !clusters[a].empty(); ++b) {
        if (!clusters[b].empty())
          worst = std::max(worst, merges(k, 2) - linkage_of(X, clusters[a], clusters[b], linkage, kind));
      }
    }
    Cluster first = std::exchange(clusters.at(static_cast<std::size_t>(merges(k, 0))), {});
    const Cluster second = std::exchange(clusters.at(static_cast<std::size_t>(merges(k, 1))), {});
    worst = std::max(worst, std::abs(merges(k, 2) - linkage_of(X, first, second, linkage, kind)));
    first.insert(first.end(), second.begin(), second.end());
    worst = std::max(worst, std::abs(merges(k, 3) - static_cast<double>(first.size())));
    clusters.push_back(first);
  }
  CHECK(worst < 1e-12);
}

}  // namespace

TEST_CASE("k-means ends at a fixed point, dense and sparse, on any number of threads [threads]") {
  for (const Index clusters : {1, 3, 9, 70}) {
    const Matrix X = regression_samples(clusters == 9 ? 5000 : 400, 5, 1).X;
    const KmeansFit found = fit_kmeans(X, {.clusters = clusters, .starts = 3});
    check_fixed_point(X, found);
    CHECK(found.report.clusters == clusters);
    CHECK(std::ranges::equal(
        fit_kmeans(SparseMatrix::from_dense(X), {.clusters = clusters, .starts = 3, .threads = 1}).labels,
        found.labels));
    CHECK(found.report.objective <= fit_kmeans(X, {.clusters = clusters, .starts = 1}).report.objective);
  }
}

TEST_CASE("tight clusters far from one another keep their digits") {
  const Matrix X{{-1e9}, {-1e9 + 1}, {1e9}, {1e9 + 1}, {1e9 + 10}, {1e9 + 11}};
  const KmeansFit found = fit_kmeans(X, {.clusters = 3});
  check_fixed_point(X, found);
  CHECK(found.report.objective == 1.5);
}

TEST_CASE("an empty cluster is refilled, unless the distinct samples run out") {
  const Matrix X{{0}, {1}, {10}, {11}, {30}};
  const Vector start{5, 100, 200};
  const KmeansFit repaired = fit_kmeans(X, {.start = start});
  check_fixed_point(X, repaired);
  CHECK((repaired.report.clusters == 3 && repaired.report.objective == 1));
  const Matrix twins{{0.1}, {0.1}, {0.1}, {7}, {7}};
  for (const KmeansOptions& options : {KmeansOptions{.clusters = 3}, {.clusters = 1'000'000'000}, {.start = start}}) {
    const KmeansReport report = fit_kmeans(twins, options).report;
    CHECK((report.converged() && report.clusters == 2 && report.objective < 1e-30 && report.warnings.size() == 1));
  }
  const KmeansFit two = fit_kmeans(Matrix{{0}, {0}, {0}, {7}, {7}}, {.clusters = 3});
  CHECK((two.report.clusters == 2 && two.report.objective == 0));
  CHECK(two.model.centers(two.labels[0], 0) == 0);
  CHECK(two.model.centers(two.labels[4], 0) == 7);
  CHECK_ERROR(fit_kmeans(X, {.clusters = 2, .start = start}), size_mismatch, "start has 3 entries");
  CHECK_ERROR(predict(repaired.model, Matrix(1, 2)), size_mismatch, "X has 2 columns");
}

TEST_CASE("the elbow and the widest gap find the planted groups, in any units if standardised") {
  for (const Index groups : {2, 4, 7}) {
    Matrix X = blobs(140, 6, groups, 0.05);
    for (double& entry : X.column(0)) entry *= 1e4;
    const KmeansFit found = fit_kmeans(X, {.standardize = true});
    CHECK((found.report.clusters == groups && found.report.inertias.size() == 11));
    const IndexVector labels = cut_tree(fit_hierarchical(X, {.linkage = Linkage::single, .standardize = true}).model);
    for (Index i = 0; i < 140; ++i) CHECK((labels[i] == i % groups && found.labels[i] == found.labels[i % groups]));
  }
}

TEST_CASE("the elbow stays within max_clusters, even where one more would fit exactly") {
  CHECK(fit_kmeans(Matrix{{0}, {0}, {10}, {10}, {20}, {20}, {30}, {30}}, {.max_clusters = 3}).report.clusters <= 3);
}

TEST_CASE("each linkage and distance follows its definition, with ties and on sparse data") {
  Matrix tied = random_matrix(40, 3, 4);
  for (double& entry : tied.values()) entry = std::round(2 * entry) + 0.5;
  for (const Matrix& X : {random_matrix(45, 4, 3), tied, random_sparse(14, 200, 2, 1, 1).to_dense()}) {
    for (const Linkage linkage : {Linkage::single, Linkage::complete, Linkage::average, Linkage::ward}) {
      for (const Distance kind : {Distance::euclidean, Distance::l1, Distance::l_infinity, Distance::cosine}) {
        if (linkage == Linkage::ward && kind != Distance::euclidean) continue;
        const SparseMatrix sparse = SparseMatrix::from_dense(X);
        check_tree(
            X,
            fit_hierarchical(X.cols() > 100 ? Features(sparse) : Features(X), {.linkage = linkage, .distance = kind})
                .model.merges,
            linkage, kind);
      }
    }
  }
}

TEST_CASE("a large tree is the same on one thread, and single linkage holds no matrix [threads]") {
  const Matrix X = blobs(1500, 8, 5, 1);
  CHECK(distance(fit_hierarchical(X).model.merges, fit_hierarchical(X, {.threads = 1}).model.merges) == 0);
  CHECK(measure_heap([&] { CHECK(fit_hierarchical(X, {.linkage = Linkage::single}).report.converged()); }).peak_bytes <
        500'000);
  const auto [partial, report] = fit_hierarchical(
      X, {.monitor = [](const Progress& progress) { return progress.iteration < 9 ? Action::proceed : Action::stop; }});
  CHECK((report.status == Status::stopped && partial.merges.rows() == 9 &&
         std::ranges::max(cut_tree(partial, {.clusters = 1})) == 1490));
}

TEST_CASE("a tree is in SciPy's form, and is cut by count and by height") {
  const HierarchicalModel tree = fit_hierarchical(Matrix{{0}, {10}, {1}, {13}, {30}}).model;
  CHECK(distance(tree.merges, Matrix{{0, 2, 1, 2}, {1, 3, 3, 2}, {5, 6, 11, 4}, {4, 7, 24, 5}}) == 0);
  CHECK(std::ranges::equal(cut_tree(tree, {.clusters = 3}), std::array{0, 1, 0, 1, 2}));
  CHECK(std::ranges::equal(cut_tree(tree, {.height = 1}), std::array{0, 1, 0, 2, 3}));
  CHECK(std::ranges::equal(cut_tree(tree), std::array{0, 0, 0, 0, 1}));
  CHECK(cut_tree(fit_hierarchical(Matrix{{1}}).model)[0] == 0);
  CHECK_ERROR(cut_tree(tree, {.clusters = 6}), invalid_argument, "only 5 samples");
  CHECK_ERROR(fit_hierarchical(SparseMatrix(5'000'000, 1)), out_of_memory, "distance matrix");
  CHECK_ERROR(fit_hierarchical(Matrix{{0}, {1}}, {.distance = Distance::cosine}), invalid_argument, "row 0");
  CHECK_ERROR(fit_hierarchical(Matrix{{0}, {1}}, {.linkage = Linkage::ward, .distance = Distance::l1}),
              invalid_argument, "euclidean");
}
