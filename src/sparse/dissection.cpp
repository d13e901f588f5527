// Nested dissection (George): a small set of nodes that splits the graph goes last, and each side is ordered likewise.
// METIS finds the separators, and constrained minimum degree orders the nodes within each separator and leaf.
//
// METIS has this recursion too, but it cannot be interrupted, and it takes over SIGTERM and SIGABRT with a handler that
// jumps out of whichever thread the signal lands on. Its routine for one separator touches no signal.
#include "sparse/dissection.hpp"

#include <cstdlib>
#include <vector>

#include "core/checkpoint.hpp"
#include "core/permute.hpp"
#include "core/random.hpp"
#include "sparse/suitesparse.hpp"

namespace orthant {
namespace {

/// Below this many nodes minimum degree orders as well as dissection, and much faster.
constexpr Index largest_leaf = 200;

/// A graph in CHOLMOD's layout, each of whose nodes stands for `weights` of the caller's.
struct Subgraph {
  IndexVector names;  ///< Of the nodes in the compressed graph.
  IndexVector weights;
  IndexVector offsets;
  IndexVector ends;  ///< It may be longer than the offsets say.

  [[nodiscard]] Index size() const { return names.size(); }
  [[nodiscard]] ConstIndexView neighbours(Index node) const {
    return {ends.data() + offsets[node], offsets[node + 1] - offsets[node]};
  }
};

/// The graph on `nodes`, in which position[v] is the number of v, or negative if v is left out.
template <class AnyGraph>
Subgraph induced(const AnyGraph& graph, ConstIndexView nodes, ConstIndexView position) {
  Index room = 0;
  for (const Index node : nodes) room += graph.neighbours(node).size();
  Subgraph part{.names = IndexVector(nodes),
                .weights = IndexVector(nodes.size()),
                .offsets = IndexVector(nodes.size() + 1),
                .ends = IndexVector::uninitialized(room)};
  Index count = 0;
  for (Index k = 0; k < nodes.size(); ++k) {
    for (const Index neighbour : graph.neighbours(nodes[k])) {
      if (position[neighbour] >= 0) part.ends[count++] = position[neighbour];
    }
    part.offsets[k + 1] = count;
  }
  return part;
}

/// For each node, the first one with the same closed neighbourhood, such as the unknowns at one point of a mesh
/// (Ashcraft). Those are neighbours of each other, and a sum of random keys tells nearly all others apart.
IndexVector representatives(const Graph& graph) {
  const Index n = graph.size();
  auto keys = BasicVector<std::uint64_t>::uninitialized(n);
  std::generate(keys.begin(), keys.end(), [random = Random(1)]() mutable { return random.bits(); });
  BasicVector<std::uint64_t> sums = keys;
  for (Index node = 0; node < n; ++node) {
    for (const Index neighbour : graph.neighbours(node)) sums[node] += keys[neighbour];
  }
  // A chance equality of two sums could only cost a little fill.
  IndexVector first = natural_order(n);
  for (Index node = 0; node < n; ++node) {
    for (const Index neighbour : graph.neighbours(node)) {
      if (sums[neighbour] == sums[node]) first[node] = std::min(first[node], first[neighbour]);
    }
  }
  return first;
}

/// One node for each set of indistinguishable ones. `group` receives the number of each node's set.
Subgraph compressed(const Graph& graph, IndexVector& group) {
  group = representatives(graph);
  std::vector<Index> kept;
  IndexVector position(graph.size(), -1);
  for (Index node = 0; node < graph.size(); ++node) {
    if (group[node] != node) continue;
    position[node] = std::ssize(kept);
    kept.push_back(node);
  }
  Subgraph whole = induced(graph, kept, position);
  whole.names = natural_order(whole.size());
  for (Index& number : group) ++whole.weights[number = position[number]];
  return whole;
}

/// METIS reseeds rand() and draws from it. While this lives, that is a private sequence, and no other thread's turn.
class PrivateRandomState {
 public:
  PrivateRandomState()
      : turn_(thread_state().process.metis_turn), callers_(initstate(1, private_.data(), private_.size())) {}
  PrivateRandomState(const PrivateRandomState&) = delete;
  PrivateRandomState& operator=(const PrivateRandomState&) = delete;
  ~PrivateRandomState() { setstate(callers_); }

 private:
  std::lock_guard<std::mutex> turn_;
  alignas(std::int32_t) std::array<char, 128> private_{};
  char* callers_;
};

constexpr Index in_separator = 2;

/// For each node its side, 0 or 1, or `in_separator`. CHOLMOD leaves neither side empty unless both are.
IndexVector bisect(Subgraph& graph, CholmodCommon& common) {
  constexpr double flops_like_an_edge = 5000;
  require_time_for("the search for a separator",
                   {.flops = flops_like_an_edge * static_cast<double>(graph.offsets[graph.size()]),
                    .efficiency = 1,
                    .uses_all_threads = false});
  cholmod_sparse pattern = pattern_of(graph.size(), graph.offsets, graph.ends);
  IndexVector sides(graph.size());
  const PrivateRandomState random_state;
  cholmod_l_metis_bisector(&pattern, graph.weights.data(), nullptr, sides.data(), common.get());
  common.check();
  return sides;
}

Subgraph side_of(const Subgraph& graph, ConstIndexView sides, Index side) {
  std::vector<Index> nodes;
  IndexVector position(graph.size(), -1);
  for (Index node = 0; node < graph.size(); ++node) {
    if (sides[node] != side) continue;
    position[node] = std::ssize(nodes);
    nodes.push_back(node);
  }
  Subgraph part = induced(graph, nodes, position);
  for (Index k = 0; k < part.size(); ++k) {
    part.weights[k] = graph.weights[part.names[k]];
    part.names[k] = graph.names[part.names[k]];
  }
  return part;
}

/// For each node the number of its leaf or separator, counted so that a separator follows both its sides.
IndexVector stages_of(Subgraph whole, CholmodCommon& common) {
  IndexVector stages(whole.size());
  Index count = 0;
  std::vector<Subgraph> waiting;
  waiting.push_back(std::move(whole));
  for (; !waiting.empty(); ++count) {
    Subgraph graph = std::move(waiting.back());
    waiting.pop_back();
    for (const Index name : graph.names) stages[name] = count;  // its sides are given theirs later
    if (graph.size() <= largest_leaf || graph.offsets[graph.size()] == 0) continue;
    const IndexVector sides = bisect(graph, common);
    for (Index side = 0; side < in_separator; ++side) {
      Subgraph part = side_of(graph, sides, side);
      if (part.size() > 0 && part.size() < graph.size()) waiting.push_back(std::move(part));
    }
  }
  for (Index& stage : stages) stage = count - 1 - stage;
  return stages;
}

}  // namespace

IndexVector nested_dissection(const Graph& graph) {
  const Index n = graph.size();
  if (graph.ends.empty()) return natural_order(n);
  CholmodCommon common;
  IndexVector group;
  Subgraph whole = compressed(graph, group);
  IndexVector stages = stages_of(whole, common);

  checkpoint();
  cholmod_sparse pattern = pattern_of(whole.size(), whole.offsets, whole.ends);
  pattern.stype = 1;
  auto groups_in_order = IndexVector::uninitialized(whole.size());
  cholmod_l_camd(&pattern, nullptr, 0, stages.data(), groups_in_order.data(), common.get());
  common.check();

  auto next_place = IndexVector::uninitialized(whole.size());
  Index placed = 0;
  for (const Index number : groups_in_order) next_place[number] = std::exchange(placed, placed + whole.weights[number]);
  auto order = IndexVector::uninitialized(n);
  for (Index node = 0; node < n; ++node) order[next_place[group[node]]++] = node;
  return order;
}

}  // namespace orthant
