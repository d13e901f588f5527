// From integrals over cells to matrices and vectors.
//
// Each thread owns a range of rows and visits the cells in their order, so every sum has one order whatever the
// number of threads. Entries (i, j) and (j, i) sum over the same cells, so a form that is symmetric to the bit gives
// such a matrix.
#pragma once

#include <array>

#include "sparse/gallery/cell.hpp"
#include "sparse/gallery/numbering.hpp"

namespace orthant::gallery {

/// Calls visit(cell, its index, begin, end) for each thread's range of rows and each cell that has one of them.
void for_cells_by_rows(const Mesh& mesh, int degree, const Numbering& rows,
                       FunctionRef<void(const Cell&, Index index, Index begin, Index end)> visit);

/// The pattern with each entry replaced by a block of zeros.
[[nodiscard]] SparseMatrix zero_blocks(const SparseMatrix& pattern, Index height, Index width);

/// The Kronecker product of A and the identity: A for each of the components of a node.
[[nodiscard]] SparseMatrix for_each_component(const SparseMatrix& A, Index components);

/// form(cell) returns a function of a test node a and a trial node b, counted within the cell. That returns their
/// entry, or their Height x Width entries row after row.
template <int Height = 1, int Width = 1>
[[nodiscard]] SparseMatrix assemble(const Mesh& mesh, int degree, const Numbering& rows, const Numbering& columns,
                                    const auto& form) {
  constexpr bool is_scalar = Height * Width == 1;
  SparseMatrix pattern = couplings(mesh, rows, columns);
  SparseMatrix blocks = is_scalar ? SparseMatrix() : zero_blocks(pattern, Height, Width);
  SparseMatrix& A = is_scalar ? pattern : blocks;
  const CsrView graph(pattern);
  double* values = A.values().data();
  for_cells_by_rows(mesh, degree, rows, [&](const Cell& cell, Index index, Index begin, Index end) {
    const auto entries = form(cell);
    for (Index a = 0; a < mesh.cells.rows(); ++a) {
      const Index row = rows[mesh.cells(a, index)];
      if (row < begin || row >= end) continue;
      for (Index b = 0; b < mesh.cells.rows(); ++b) {
        const Index column = columns[mesh.cells(b, index)];
        if (column < 0) continue;
        const Index first = graph.offsets[row];
        double* corner = values + Width * (Height * first + graph.lower_bound(row, column) - first);
        const std::array<double, std::size_t{Height} * Width> block{entries(a, b)};
        const double* entry = block.data();
        for (Index i = 0; i < Height; ++i) {
          for (Index j = 0; j < Width; ++j) corner[i * Width * graph.length(row) + j] += *entry++;
        }
      }
    }
  });
  return std::move(A);
}

/// form(cell) returns a function that gives the entry of a test node.
[[nodiscard]] Vector assemble_load(const Mesh& mesh, int degree, const Numbering& rows, const auto& form) {
  Vector load(rows.size());
  for_cells_by_rows(mesh, degree, rows, [&](const Cell& cell, Index index, Index begin, Index end) {
    const auto entry = form(cell);
    for (Index a = 0; a < mesh.cells.rows(); ++a) {
      if (const Index row = rows[mesh.cells(a, index)]; row >= begin && row < end) load[row] += entry(a);
    }
  });
  return load;
}

/// The degree of the shape functions on a simplex.
[[nodiscard]] inline int shape_degree(const Mesh& mesh) { return mesh.element == Element::quadratic_simplex ? 2 : 1; }

/// The integral of grad v_a . grad v_b.
[[nodiscard]] inline double stiffness_entry(const Cell& cell, Index a, Index b) {
  return cell.integral([&](const Sample& at) { return dot(at.gradient[a], at.gradient[b]); });
}

/// The integral of v_a v_b.
[[nodiscard]] inline double mass_entry(const Cell& cell, Index a, Index b) {
  return cell.integral([&](const Sample& at) { return at.value[a] * at.value[b]; });
}

[[nodiscard]] SparseMatrix mass_matrix(const Mesh& mesh, const Numbering& nodes);

/// The integral of each shape function: the load of a unit source.
[[nodiscard]] Vector unit_load(const Mesh& mesh, const Numbering& nodes);

}  // namespace orthant::gallery
