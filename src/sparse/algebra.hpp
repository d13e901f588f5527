// Sparse arithmetic that only the library needs. The public part is in sparse_matrix.hpp.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// diag(row_scale) A diag(column_scale). An empty scale is the identity.
[[nodiscard]] SparseMatrix scaled(SparseMatrix A, ConstVectorView row_scale, ConstVectorView column_scale);

/// The symmetric matrix that has this triangle of A.
[[nodiscard]] SparseMatrix symmetric_from(const SparseMatrix& A, Triangle triangle);

/// R A P
[[nodiscard]] SparseMatrix triple_product(const SparseMatrix& R, const SparseMatrix& A, const SparseMatrix& P);

/// A above B.
[[nodiscard]] SparseMatrix stack(const SparseMatrix& A, const SparseMatrix& B);

}  // namespace orthant
