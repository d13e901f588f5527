// The graph of a symmetric pattern, and its minimum-degree order.
#pragma once

#include "sparse/csr.hpp"

namespace orthant {

/// Each edge stands at both its ends, in ascending order, and there are no loops.
struct Graph {
  IndexVector offsets;
  ColumnVector ends;

  /// Of the symmetric matrix that has this half of A.
  Graph(const SparseMatrix& A, Triangle triangle);
  /// From lists of neighbours in any order.
  Graph(ConstIndexView list_offsets, const Index* lists);

  [[nodiscard]] Index size() const { return offsets.size() - 1; }
  [[nodiscard]] BasicVectorView<const ColumnIndex> neighbours(Index node) const {
    return {ends.data() + offsets[node], offsets[node + 1] - offsets[node]};
  }
};

/// By AMD (Amestoy, Davis and Duff).
[[nodiscard]] IndexVector minimum_degree(const Graph& graph);

}  // namespace orthant
