// Newton's equations are singular if constraints repeat one another, so the repeats are dropped first.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::smooth {

struct IndependentRows {
  SparseMatrix A;
  Vector b;
  IndexVector kept;  ///< Their numbers among all rows.

  IndependentRows(const SparseMatrix& whole, ConstVectorView whole_b);
  /// For rows that are known to be independent.
  IndependentRows(const SparseMatrix& whole, ConstVectorView whole_b, IndexVector rows);

  /// One multiplier for each of all rows: 0 for those that were dropped.
  [[nodiscard]] Vector spread(ConstVectorView multipliers, Index rows) const;
};

}  // namespace orthant::smooth
