// Sharing an elimination tree among threads (Geist and Ng): whole subtrees go to one thread each, and the few large
// nodes above them follow in order.
#pragma once

#include <vector>

#include "orthant/core/vector.hpp"

namespace orthant::ldlt {

/// Consecutive nodes that form one or more whole subtrees.
struct NodeRange {
  Index begin;
  Index end;
  double work;
};

struct Schedule {
  int threads = 0;
  std::vector<NodeRange> subtrees;  ///< Heaviest first.
  std::vector<Index> top;           ///< Ascending.
};

/// The nodes are in postorder, and a root's parent is -1.
[[nodiscard]] Schedule schedule_tree(ConstIndexView parent, ConstVectorView work, int threads);

}  // namespace orthant::ldlt
