// Orders of elimination, which decide how much a sparse factor fills in.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

enum class Ordering {
  automatic,  ///< Minimum degree; where that fills much, nested dissection if it does better.
  natural,
  rcm,                ///< Reverse Cuthill-McKee: a narrow band.
  amd,                ///< Approximate minimum degree.
  colamd,             ///< Approximate minimum degree on the columns: bounds the fill of LU and QR whatever the pivots.
  nested_dissection,  ///< On separators from METIS: best for large meshes.
};

/// Entry i of the result is the column of A to eliminate i-th. For a square matrix every method but `colamd` works
/// on the pattern of A + A^T; for any other, on that of A^T A.
[[nodiscard]] ORTHANT_API IndexVector compute_ordering(const SparseMatrix& A, Ordering ordering);

/// B(i, j) = A(row_order[i], column_order[j]). An empty order leaves that side as it is.
[[nodiscard]] ORTHANT_API SparseMatrix permute(const SparseMatrix& A, ConstIndexView row_order,
                                               ConstIndexView column_order);

}  // namespace orthant
