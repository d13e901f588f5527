// The product of a sparse matrix with a vector, and its fused forms. Nothing here checks sizes.
#pragma once

#include "sparse/csr.hpp"

namespace orthant {

/// Calls finish(i, row i of A times x) for each row from `begin` to `end`.
///
/// Per entry it moves 12 bytes and does two operations, so memory sets the pace. The hardware prefetcher stops at
/// each page and follows few streams, hence the explicit prefetch.
template <class Finish>
inline void for_row_products(const CsrView& A, const double* x, Index begin, Index end, const Finish& finish) {
  constexpr Index ahead = 256;
  const ColumnIndex* columns = A.columns;
  const double* values = A.values;
  const Index last = std::max<Index>(A.nonzeros() - ahead, 0);
  Index k = A.offsets[begin];
  for (Index i = begin; i < end; ++i) {
    const Index row_end = A.offsets[i + 1];
    if (k < last) {
      __builtin_prefetch(values + k + ahead);
      __builtin_prefetch(columns + k + ahead);
    }
    double even = 0;
    double odd = 0;
    for (; k + 4 <= row_end; k += 4) {
      even += values[k] * x[columns[k]] + values[k + 2] * x[columns[k + 2]];
      odd += values[k + 1] * x[columns[k + 1]] + values[k + 3] * x[columns[k + 3]];
    }
    if (k + 2 <= row_end) {
      even += values[k] * x[columns[k]];
      odd += values[k + 1] * x[columns[k + 1]];
      k += 2;
    }
    if (k < row_end) {
      even += values[k] * x[columns[k]];
      ++k;
    }
    finish(i, even + odd);
  }
}

/// y = A x
void multiply(const CsrView& A, ConstVectorView x, VectorView y);
/// r = b - A x; r may be b.
void residual(const CsrView& A, ConstVectorView x, ConstVectorView b, VectorView r);
/// y = A^T x. `scratch` grows to what the threads need, and can be reused.
void multiply_transposed(const CsrView& A, ConstVectorView x, VectorView y, Vector& scratch);

}  // namespace orthant
