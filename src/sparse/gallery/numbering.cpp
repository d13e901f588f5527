#include "sparse/gallery/numbering.hpp"

#include "sparse/accumulate.hpp"

namespace orthant::gallery {

Numbering::Numbering(const Mesh& mesh, FunctionRef<bool(Index)> is_chosen) : numbers_(mesh.nodes.size(), -1) {
  for (Index node = 0; node < numbers_.size(); ++node) {
    if (is_chosen(node)) numbers_[node] = size_++;
  }
}

Numbering interior_nodes(const Mesh& mesh) {
  return {mesh, [&](Index node) { return is_interior(mesh.nodes[node], mesh.dimensions); }};
}

SparseMatrix couplings(const Mesh& mesh, const Numbering& rows, const Numbering& columns) {
  const Index cells = mesh.cells.cols();
  const auto for_chosen = [&mesh](const Numbering& numbering, Index cell, const auto& visit) {
    for (Index a = 0; a < mesh.cells.rows(); ++a) {
      if (const Index number = numbering[mesh.cells(a, cell)]; number >= 0) visit(number);
    }
  };
  const Csr incidence =
      bucket_by_row(rows.size(), cells, mesh.cells.values().size(), [&](int part, int parts, const auto& emit) {
        for (Index cell = part_begin(cells, part, parts), end = part_begin(cells, part + 1, parts); cell < end; ++cell) {
          for_chosen(rows, cell, [&](Index row) { emit(row, cell, 0.0); });
        }
      });
  const CsrView cells_of(incidence);
  return accumulate_by_rows(cells_of, columns.size(), [&] {
    return [&](Index row, const auto& add) {
      cells_of.for_row(row, [&](Index cell, double /*zero*/) {
        for_chosen(columns, cell, [&](Index column) { add(column, 0.0); });
      });
    };
  });
}

}  // namespace orthant::gallery
