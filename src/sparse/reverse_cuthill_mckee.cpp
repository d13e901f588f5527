// Breadth-first search from one end of each component, neighbours by rising degree, and the result reversed.
// The end is a pseudo-peripheral node (George and Liu).
#include "sparse/csr.hpp"
#include "sparse/ordering.hpp"

namespace orthant {
namespace {

class BreadthFirst {
 public:
  explicit BreadthFirst(const SparseMatrix& graph)
      : graph_(graph), order_(graph.rows()), depth_(graph.rows(), unseen) {}

  IndexVector order_all() && {
    for (Index node = 0; node < graph_.rows; ++node) {
      if (depth_[node] == unseen) order_component(node);
    }
    std::reverse(order_.begin(), order_.end());
    return std::move(order_);
  }

 private:
  static constexpr Index unseen = -1;

  /// Searches again from the thinnest of the farthest nodes, for as long as that makes the search deeper.
  void order_component(Index root) {
    for (Index deepest = -1;;) {
      const Index end = search(root);
      const Index depth = depth_[order_[end - 1]];
      if (depth <= deepest) {
        done_ = end;
        return;
      }
      deepest = depth;
      root = order_[end - 1];
      for (Index k = done_; k < end; ++k) {
        if (depth_[order_[k]] == depth && thinner(order_[k], root)) root = order_[k];
        depth_[order_[k]] = unseen;
      }
    }
  }

  /// Appends the component of `root` to the finished part of the order, and returns where it ends.
  Index search(Index root) {
    Index end = done_;
    order_[end++] = root;
    depth_[root] = 0;
    for (Index next = done_; next < end; ++next) {
      const Index node = order_[next];
      const Index first_child = end;
      graph_.for_row(node, [&](Index neighbour, double /*value*/) {
        if (depth_[neighbour] != unseen) return;
        depth_[neighbour] = depth_[node] + 1;
        order_[end++] = neighbour;
      });
      std::sort(order_.begin() + first_child, order_.begin() + end, [this](Index a, Index b) { return thinner(a, b); });
    }
    return end;
  }

  [[nodiscard]] bool thinner(Index a, Index b) const {
    return std::pair(graph_.length(a), a) < std::pair(graph_.length(b), b);
  }

  CsrView graph_;
  IndexVector order_;
  IndexVector depth_;
  Index done_ = 0;
};

}  // namespace

IndexVector reverse_cuthill_mckee(const SparseMatrix& graph) { return BreadthFirst(graph).order_all(); }

}  // namespace orthant
