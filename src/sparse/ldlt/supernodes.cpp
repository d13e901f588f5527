#include "sparse/ldlt/supernodes.hpp"

#include <vector>

namespace orthant::ldlt {
namespace {

/// The share of stored zeros that a supernode of this width is worth. The figures are CHOLMOD's defaults.
double allowed_zeros(Index width) {
  if (width <= 16) return width <= 4 ? 1 : 0.8;
  return width <= 48 ? 0.1 : 0.05;
}

/// From the root down, a supernode takes in the run of columns with one pattern just before it, for as long as that
/// is a child and brings few zeros (Ashcraft and Grimes).
IndexVector group_columns(ConstIndexView parent, const ColumnVector& counts) {
  const auto continues = [&](Index j) { return parent[j - 1] == j && counts[j - 1] == counts[j] + 1; };
  std::vector<Index> edges{parent.size()};
  Index entries = 0;  // of L, in the supernode that is growing
  for (Index end = parent.size(), begin = end; end > 0; end = begin) {
    Index own_entries = counts[--begin];
    while (begin > 0 && continues(begin)) own_entries += counts[--begin];
    const Index top = edges.back();
    const Index width = top - begin;
    const Index stored = width * (width - 1) / 2 + width * counts[top - 1];
    const auto zeros = static_cast<double>(stored - entries - own_entries);
    const bool is_child = parent[end - 1] >= 0 && parent[end - 1] < top;
    if (end < top && !(is_child && zeros < allowed_zeros(width) * static_cast<double>(stored))) {
      edges.push_back(end);
      entries = 0;
    }
    entries += own_entries;
  }
  IndexVector first_columns(std::ssize(edges) + 1);
  std::copy(edges.rbegin(), edges.rend(), first_columns.begin() + 1);
  return first_columns;
}

}  // namespace

// Row k of L lies on the paths from the entries of row k of A up to k, and taking the rows in turn keeps each list
// sorted.
Supernodes find_supernodes(const Graph& graph, const Elimination& elimination) {
  IndexVector first_columns = group_columns(elimination.parent, elimination.counts);
  const Index count = first_columns.size() - 1;
  IndexVector offsets(count + 1);
  auto owner = ColumnVector::uninitialized(graph.size());
  auto above = ColumnVector::uninitialized(count);
  for (auto s = static_cast<ColumnIndex>(count - 1); s >= 0; --s) {
    const Index last = first_columns[s + 1] - 1;
    std::fill(owner.begin() + first_columns[s], owner.begin() + last + 1, s);
    above[s] = elimination.parent[last] < 0 ? -1 : owner[elimination.parent[last]];
    offsets[s + 1] = last - first_columns[s] + elimination.counts[last];
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());

  auto rows = IndexVector::uninitialized(offsets[count]);
  IndexVector next = offsets;
  ColumnVector last_row(count, -1);
  for (ColumnIndex k = 0; k < graph.size(); ++k) {
    const auto append = [&](ColumnIndex s) { rows[next[s]++] = last_row[s] = k; };
    append(owner[k]);
    for (const ColumnIndex neighbour : graph.neighbours(elimination.order[k])) {
      for (ColumnIndex s = owner[std::min(elimination.step[neighbour], k)]; last_row[s] != k; s = above[s]) append(s);
    }
  }
  return {.first_columns = std::move(first_columns), .row_offsets = std::move(offsets), .rows = std::move(rows)};
}

}  // namespace orthant::ldlt
