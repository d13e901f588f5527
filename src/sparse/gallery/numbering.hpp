// Which nodes of a mesh carry unknowns, and which of them share a cell.
#pragma once

#include "core/function_ref.hpp"
#include "sparse/csr.hpp"
#include "sparse/gallery/mesh.hpp"

namespace orthant::gallery {

/// Counts the chosen nodes in their order.
class Numbering {
 public:
  Numbering(const Mesh& mesh, FunctionRef<bool(Index node)> is_chosen);

  [[nodiscard]] Index size() const { return size_; }
  /// Negative for a node that is not chosen.
  Index operator[](Index node) const { return numbers_[node]; }

  /// Calls visit(number, node) for each chosen node.
  void for_each(const auto& visit) const {
    for (Index node = 0; node < numbers_.size(); ++node) {
      if (numbers_[node] >= 0) visit(Index{numbers_[node]}, node);
    }
  }

 private:
  ColumnVector numbers_;
  ColumnIndex size_ = 0;
};

/// The nodes inside the unit square or cube.
[[nodiscard]] Numbering interior_nodes(const Mesh& mesh);

/// A stored zero for each pair of nodes that share a cell.
[[nodiscard]] SparseMatrix couplings(const Mesh& mesh, const Numbering& rows, const Numbering& columns);

}  // namespace orthant::gallery
