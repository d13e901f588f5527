// The strongly connected components of a square matrix's graph, which are the blocks of its block triangular form.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// The number of each row's component. A nonzero A(i, j) implies that j's is no higher than i's.
[[nodiscard]] IndexVector strong_components(const SparseMatrix& A);

}  // namespace orthant
