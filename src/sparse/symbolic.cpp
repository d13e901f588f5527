#include "sparse/symbolic.hpp"

#include "core/checkpoint.hpp"
#include "core/permute.hpp"
#include "sparse/algebra.hpp"
#include "sparse/dissection.hpp"
#include "sparse/ordering.hpp"

namespace orthant {
namespace {

constexpr ColumnIndex none = -1;

IndexVector order_for(const SparseMatrix& A, const Graph& graph, const SparseFactorOptions& options) {
  if (!options.custom_order.empty()) {
    require_permutation("custom_order", options.custom_order, A.rows());
    return IndexVector(options.custom_order);
  }
  const Triangle triangle = options.triangle.value_or(Triangle::lower);
  switch (options.ordering) {
    case Ordering::natural: return natural_order(A.rows());
    case Ordering::nested_dissection: return nested_dissection(graph);
    case Ordering::rcm: return reverse_cuthill_mckee(symmetric_from(A, triangle));
    case Ordering::colamd: return order_columns(symmetric_from(A, triangle), Ordering::colamd);
    default: return minimum_degree(graph);
  }
}

/// Liu's method, with shortcuts towards each root.
ColumnVector elimination_tree(const Graph& graph, ConstIndexView order, const ColumnVector& step) {
  ColumnVector parent(graph.size(), none);
  ColumnVector shortcut(graph.size(), none);
  for (ColumnIndex k = 0; k < graph.size(); ++k) {
    for (const ColumnIndex neighbour : graph.neighbours(order[k])) {
      for (ColumnIndex j = step[neighbour]; j < k;) {
        const ColumnIndex above = std::exchange(shortcut[j], k);
        if (above == none) parent[j] = k;
        j = above == none ? k : above;
      }
    }
  }
  return parent;
}

/// Renumbers the steps so that each subtree is consecutive. Siblings keep their order. Returns the first step of
/// each subtree.
ColumnVector postorder(Elimination& found, const ColumnVector& parent) {
  const Index n = parent.size();
  ColumnVector sizes(n, 1);
  for (Index k = 0; k < n; ++k) {
    if (parent[k] != none) sizes[parent[k]] += sizes[k];
  }
  auto first = ColumnVector::uninitialized(n);
  auto free_end = ColumnVector::uninitialized(n);  // of the places for a node's descendants
  auto roots_end = static_cast<ColumnIndex>(n);
  for (Index k = n - 1; k >= 0; --k) {
    ColumnIndex& end = parent[k] == none ? roots_end : free_end[parent[k]];
    const ColumnIndex place = end - 1;
    free_end[k] = found.step[found.order[k]] = place;
    first[place] = end -= sizes[k];
    found.parent[place] = parent[k] == none ? none : found.step[found.order[parent[k]]];
  }
  for (Index node = 0; node < n; ++node) found.order[found.step[node]] = node;
  return first;
}

/// Row i of L is a subtree. It counts 1 at each of its leaves and -1 where two of their paths meet, so that the sum
/// over a node's descendants is its count (Gilbert, Ng and Peyton).
ColumnVector column_counts(const Graph& graph, const Elimination& found, const ColumnVector& first) {
  const Index n = graph.size();
  ColumnVector counts(n);
  ColumnVector last_in_row(n, none);
  ColumnVector ancestor(n, none);
  const auto unfinished_ancestor = [&](ColumnIndex node) {
    ColumnIndex top = node;
    while (ancestor[top] != none) top = ancestor[top];
    while (node != top) node = std::exchange(ancestor[node], top);
    return top;
  };
  for (ColumnIndex j = 0; j < n; ++j) {
    counts[j] += first[j] == j ? 1 : 0;
    for (const ColumnIndex neighbour : graph.neighbours(found.order[j])) {
      const ColumnIndex i = found.step[neighbour];
      if (i < j) continue;
      const ColumnIndex previous = std::exchange(last_in_row[i], j);
      if (previous >= first[j]) continue;
      ++counts[j];
      if (previous != none) --counts[unfinished_ancestor(previous)];
    }
    ancestor[j] = static_cast<ColumnIndex>(found.parent[j]);
    if (ancestor[j] != none) counts[ancestor[j]] += counts[j] - 1;
  }
  return counts;
}

Elimination eliminate(const SparseMatrix& A, const Graph& graph, const SparseFactorOptions& options) {
  Elimination found{.order = order_for(A, graph, options),
                    .step = ColumnVector::uninitialized(A.rows()),
                    .parent = IndexVector::uninitialized(A.rows()),
                    .counts = {},
                    .cost = {.ordering = ordering_name(options)}};
  checkpoint();
  for (ColumnIndex k = 0; k < A.rows(); ++k) found.step[found.order[k]] = k;
  const ColumnVector first = postorder(found, elimination_tree(graph, found.order, found.step));
  found.counts = column_counts(graph, found, first);
  for (const double count : found.counts) {
    found.cost.nonzeros += count;
    found.cost.flops += count * count;
  }
  return found;
}

}  // namespace

// Nested dissection takes about as long as 25000 flops for each entry of A, and saves at most two thirds of the flops.
Elimination analyze_symmetric(const SparseMatrix& A, const Graph& graph, const SparseFactorOptions& options,
                              double uses) {
  const double worth_dissecting = 4e4 / uses;
  if (!leaves_order_open(options)) return eliminate(A, graph, options);
  Elimination by_degree = eliminate(A, graph, {.ordering = Ordering::amd, .triangle = options.triangle});
  if (by_degree.cost.flops <= worth_dissecting * static_cast<double>(A.nonzeros()) || graph.ends.empty())
    return by_degree;
  Elimination dissected = eliminate(A, graph, {.ordering = Ordering::nested_dissection, .triangle = options.triangle});
  return dissected.cost.flops < by_degree.cost.flops ? std::move(dissected) : std::move(by_degree);
}

}  // namespace orthant
