// Norms of a sparse matrix.
#pragma once

#include "orthant/dense/norms.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// The 2-norm and the nuclear norm make the matrix dense; for a large one see estimate_norm().
[[nodiscard]] ORTHANT_API double norm(const SparseMatrix& A, MatrixNorm kind);

}  // namespace orthant
