// Measures of the size of rows and columns, and scalings that even them out.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// Replaces each magnitude by the power of two that brings it near 1.
[[nodiscard]] Vector unit_scales(Vector magnitudes);

/// The largest magnitude in each row of A diag(column_scale). An empty scale is the identity.
[[nodiscard]] Vector row_maxima(const SparseMatrix& A, ConstVectorView column_scale = {});
/// The largest magnitude in each column of diag(row_scale) A.
[[nodiscard]] Vector column_maxima(const SparseMatrix& A, ConstVectorView row_scale = {});
/// The 2-norm of each column.
[[nodiscard]] Vector column_norms(const SparseMatrix& A);

/// Powers of two d for which every row of diag(d) A diag(d) has a largest entry near 1, for symmetric A.
[[nodiscard]] Vector symmetric_scale(const SparseMatrix& A);

}  // namespace orthant
