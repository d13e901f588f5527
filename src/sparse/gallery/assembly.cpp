#include "sparse/gallery/assembly.hpp"

namespace orthant::gallery {

void for_cells_by_rows(const Mesh& mesh, int degree, const Numbering& rows,
                       FunctionRef<void(const Cell&, Index, Index, Index)> visit) {
  constexpr Index row_work = 1000;  // a node has several cells, each of some hundred operations
  parallel_for(rows.size(), row_work, [&](Index begin, Index end) {
    Cell cell(mesh, degree);
    const auto is_owned = [&](Index node) { return rows[node] >= begin && rows[node] < end; };
    for (Index index = 0; index < mesh.cells.cols(); ++index) {
      const ColumnIndex* nodes = &mesh.cells(0, index);
      if (std::none_of(nodes, nodes + mesh.cells.rows(), is_owned)) continue;
      cell.move_to(index);
      visit(cell, index, begin, end);
    }
  });
}

SparseMatrix zero_blocks(const SparseMatrix& pattern, Index height, Index width) {
  const CsrView graph(pattern);
  const auto row = [&](Index i, const auto& emit) {
    graph.for_row(i / height, [&](Index node, double /*zero*/) {
      for (Index j = 0; j < width; ++j) emit(width * node + j, 0.0);
    });
  };
  return SparseMatrix(build_by_rows(height * pattern.rows(), width * pattern.cols(), width * mean_row_length(graph), row));
}

SparseMatrix for_each_component(const SparseMatrix& A, Index components) {
  const CsrView view(A);
  const auto row = [&](Index i, const auto& emit) {
    view.for_row(i / components, [&](Index node, double value) { emit(components * node + i % components, value); });
  };
  return SparseMatrix(build_by_rows(components * A.rows(), components * A.cols(), mean_row_length(view), row));
}

SparseMatrix mass_matrix(const Mesh& mesh, const Numbering& nodes) {
  return assemble(mesh, 2 * shape_degree(mesh), nodes, nodes,
                  [](const Cell& cell) { return [&cell](Index a, Index b) { return mass_entry(cell, a, b); }; });
}

Vector unit_load(const Mesh& mesh, const Numbering& nodes) {
  return assemble_load(mesh, shape_degree(mesh), nodes, [](const Cell& cell) {
    return [&cell](Index a) { return cell.integral([a](const Sample& at) { return at.value[a]; }); };
  });
}

}  // namespace orthant::gallery
