// The tree of an agglomerative clustering, and its cuts.
#include "core/fail.hpp"
#include "core/memory.hpp"
#include "core/permute.hpp"
#include "models/clusters/linkage.hpp"
#include "models/samples.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

Index root_of(IndexVector& parents, Index node) {
  while (parents[node] != node) node = parents[node] = parents[parents[node]];
  return node;
}

Matrix linkage_matrix(std::vector<models::Merge> merges, Index n) {
  std::stable_sort(merges.begin(), merges.end(), [](const auto& a, const auto& b) { return a.height < b.height; });
  Matrix rows(std::ssize(merges), 4);
  IndexVector parents = natural_order(2 * n);
  const auto size_of = [&](Index cluster) { return cluster < n ? 1 : rows(cluster - n, 3); };
  for (Index k = 0; k < rows.rows(); ++k) {
    const models::Merge& merge = merges[static_cast<std::size_t>(k)];
    const Index a = root_of(parents, merge.first);
    const Index b = root_of(parents, merge.second);
    parents[a] = parents[b] = n + k;
    rows(k, 0) = static_cast<double>(std::min(a, b));
    rows(k, 1) = static_cast<double>(std::max(a, b));
    rows(k, 2) = merge.height;
    rows(k, 3) = size_of(a) + size_of(b);
  }
  return rows;
}

Index merges_below_cut(const HierarchicalModel& model, const CutOptions& options) {
  const ConstVectorView heights = model.merges.column(2);
  if (options.clusters) return std::min(model.samples - *options.clusters, heights.size());
  if (options.height) return std::upper_bound(heights.begin(), heights.end(), *options.height) - heights.begin();
  Index count = heights.size();
  double widest = 0;
  for (Index k = heights.size() - 1; k > 0; --k) {
    if (heights[k] - heights[k - 1] > widest) count = k;
    widest = std::max(widest, heights[k] - heights[k - 1]);
  }
  return count;
}

}  // namespace

HierarchicalFit fit_hierarchical(Features X, const HierarchicalOptions& options) {
  using namespace models;
  validate(options);
  IterationLoop loop({.max_iterations = X.rows(), .time_limit = options.time_limit, .monitor = options.monitor});
  const ScopedThreads threads(options.threads);
  if (options.linkage == Linkage::ward && options.distance != Distance::euclidean)
    fail(ErrorCode::invalid_argument, "ward linkage needs the euclidean distance");
  const bool is_single = options.linkage == Linkage::single;
  if (!is_single)
    require_memory("the distance matrix, which single linkage and k-means do without,",
                   4 * std::pow(static_cast<double>(X.rows()), 2));
  Distances distances(X, options.distance, options.standardize);
  HierarchicalFit fit{.model = {.samples = X.rows()}, .report = {}};
  fit.model.merges = linkage_matrix(
      is_single ? link_by_spanning_tree(distances, loop) : link_by_chain(distances, options.linkage, loop), X.rows());
  fit.report.method = is_single ? "spanning_tree" : "neighbor_chain";
  conclude(
      fit.report,
      {fit.model.merges.rows() + 1 == X.rows() ? Status::converged : loop.limit_reached().value_or(Status::stopped)},
      loop);
  return fit;
}

IndexVector cut_tree(const HierarchicalModel& model, const CutOptions& options) {
  models::check_model(model);
  validate(options);
  const Index n = model.samples;
  if (options.clusters && options.height)
    fail(ErrorCode::invalid_argument, "clusters and height both set the cut; give one");
  if (options.clusters > n)
    fail(ErrorCode::invalid_argument, "clusters is {}, but there are only {} samples", options.clusters.value_or(0), n);
  IndexVector parents = natural_order(2 * n);
  for (Index k = 0, count = merges_below_cut(model, options); k < count; ++k)
    parents[static_cast<Index>(model.merges(k, 0))] = parents[static_cast<Index>(model.merges(k, 1))] = n + k;
  IndexVector numbers(2 * n, -1);
  IndexVector labels(n);
  for (Index i = 0, used = 0; i < n; ++i) {
    Index& number = numbers[root_of(parents, i)];
    labels[i] = number = number < 0 ? used++ : number;
  }
  return labels;
}

}  // namespace orthant
