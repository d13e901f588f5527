// Finding the merges of an agglomerative clustering, in any order.
#pragma once

#include <vector>

#include "core/iteration_loop.hpp"
#include "models/clusters/distances.hpp"

namespace orthant::models {

/// Of the clusters that hold these two samples.
struct Merge {
  Index first;
  Index second;
  double height;
};

/// Prim's minimum spanning tree, which needs no distance twice.
[[nodiscard]] std::vector<Merge> link_by_spanning_tree(Distances& distances, IterationLoop& loop);
/// The nearest-neighbour chain (Murtagh; Muellner).
[[nodiscard]] std::vector<Merge> link_by_chain(const Distances& distances, Linkage linkage, IterationLoop& loop);

}  // namespace orthant::models
