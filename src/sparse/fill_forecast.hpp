// Whether factorizing a square matrix would be expensive, decided at a small share of the cost.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// An estimate of the flops of Cholesky on the pattern of A + A^T, or 0 if they are clearly below `negligible`.
[[nodiscard]] double forecast_flops(const SparseMatrix& A, double negligible);

/// The flops of LU with its pivots on the diagonal, in the better of minimum degree and nested dissection.
[[nodiscard]] double forecast_lu_flops(const SparseMatrix& A);

[[nodiscard]] inline bool exceeds_flops(const SparseMatrix& A, double limit) {
  return forecast_flops(A, limit) > limit;
}

}  // namespace orthant
