#include "sparse/ldlt/schedule.hpp"

#include <algorithm>

namespace orthant::ldlt {
namespace {

/// Splits the tree below every node whose subtree outweighs `limit`.
Schedule cut(ConstIndexView parent, ConstVectorView below, double limit, int threads) {
  Schedule schedule{.threads = threads, .subtrees = {}, .top = {}};
  Index begin = 0;
  for (Index node = 0; node < parent.size(); ++node) {
    if (below[node] > limit) {
      schedule.top.push_back(node);
      begin = node + 1;
    } else if (parent[node] < 0 || below[parent[node]] > limit) {
      // Small neighbours join, or a forest of leaves would be a task for each.
      std::vector<NodeRange>& ranges = schedule.subtrees;
      if (ranges.empty() || ranges.back().end != begin || ranges.back().work + below[node] > limit / 8) {
        ranges.push_back({.begin = begin, .end = begin, .work = 0});
      }
      begin = ranges.back().end = node + 1;
      ranges.back().work += below[node];
    }
  }
  std::sort(schedule.subtrees.begin(), schedule.subtrees.end(), [](auto a, auto b) { return a.work > b.work; });
  return schedule;
}

/// Whether handing out the subtrees heaviest first keeps every thread busy to near the end.
bool is_balanced(const Schedule& schedule, double total) {
  Vector load(schedule.threads);
  for (const NodeRange& range : schedule.subtrees) *std::min_element(load.begin(), load.end()) += range.work;
  const auto [least, most] = std::minmax_element(load.begin(), load.end());
  return *most - *least <= 0.02 * total / schedule.threads;
}

}  // namespace

Schedule schedule_tree(ConstIndexView parent, ConstVectorView work, int threads) {
  Vector below(work);
  double total = 0;
  for (Index node = 0; node < parent.size(); ++node) (parent[node] < 0 ? total : below[parent[node]]) += below[node];
  if (threads == 1) return {.threads = 1, .subtrees = {{.begin = 0, .end = parent.size(), .work = total}}, .top = {}};

  constexpr int finest_cut = 5;
  for (int halvings = 1;; ++halvings) {
    Schedule schedule = cut(parent, below, total / (threads << halvings), threads);
    if (halvings == finest_cut || is_balanced(schedule, total)) return schedule;
  }
}

}  // namespace orthant::ldlt
