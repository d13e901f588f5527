// The dense operations inside a panel. They run once for every small supernode, so they check nothing.
#pragma once

#include "sparse/ldlt/numeric.hpp"

namespace orthant::ldlt {

/// A column-major block.
struct Block {
  double* data;
  Index rows;
  Index cols;
  Index stride;

  [[nodiscard]] double* column(Index j) const { return data + j * stride; }
  [[nodiscard]] Block part(Index i, Index j, Index part_rows, Index part_cols) const {
    return {.data = column(j) + i, .rows = part_rows, .cols = part_cols, .stride = stride};
  }
  [[nodiscard]] Block row_range(Index begin, Index end) const { return part(begin, 0, end - begin, cols); }
};

/// The stretch of D that belongs to a block's columns.
struct Pivots {
  double* diagonal;
  double* subdiagonal;

  [[nodiscard]] Pivots from(Index j) const { return {.diagonal = diagonal + j, .subdiagonal = subdiagonal + j}; }
};

/// L D, written to `memory`.
[[nodiscard]] Block times_pivots(Block L, Pivots pivots, double* memory);

/// C = C - A B^T; with `overwrite`, C = -A B^T.
void subtract_outer(Block A, Block B, Block C, bool overwrite = false);

/// B = B L^-T D^-1 for unit lower triangular L: the rows of the factor below a finished diagonal block.
void eliminate_below(Block L, Pivots pivots, Block B);

/// Factorizes a diagonal block in its given order. Its first column is step `first_step`. `scratch` holds as much
/// as the block. Returns the number of replaced pivots.
Index factorize_in_order(Block A, Pivots pivots, const PivotRule& rule, Index first_step, double* scratch);

/// The same with rook pivoting, whose row exchanges it records in `swaps`.
Index factorize_with_search(Block A, Pivots pivots, int* swaps, double floor, double* scratch);

}  // namespace orthant::ldlt
