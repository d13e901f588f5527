// Sharing an elimination tree among threads (Geist and Ng): whole subtrees go to one thread each, and the few large
// nodes above them follow in order.
#pragma once

#include <vector>

#include "orthant/core/vector.hpp"

namespace orthant::ldlt {

/// Consecutive nodes that form one or more whole subtrees.
/// The flops of a subtree that are done between two chances to pause: milliseconds, which a look at the clock does
/// not lengthen.
inline constexpr double step_work = 1e7;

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
