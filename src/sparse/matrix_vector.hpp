// The product of a sparse matrix with a vector, and its fused forms. Nothing here checks sizes.
#pragma once

#include "sparse/csr.hpp"

namespace orthant {

/// In entries.
inline constexpr Index prefetch_distance = 384;

/// Asks for the entries at a position that may lie outside the matrix.
inline void prefetch_entries(const CsrView& A, Index position) {
  const auto at = [position](const auto* array) {
    const std::intptr_t address = reinterpret_cast<std::intptr_t>(array) + position * Index{sizeof(*array)};
    return reinterpret_cast<const void*>(address);  // NOLINT(performance-no-int-to-ptr)
  };
  __builtin_prefetch(at(A.values));
  __builtin_prefetch(at(A.columns));
}

/// The sum of values[k] x[columns[k]] over `count` entries. Most rows are short, so there is no loop for the last few.
[[gnu::always_inline]] inline double sparse_dot(const double* values, const ColumnIndex* columns, Index count,
                                                const double* x) {
  const auto term = [&](int k) { return values[k] * x[columns[k]]; };
  double even = 0;
  double odd = 0;
  for (; count >= 8; count -= 8, values += 8, columns += 8) {
    even += (term(0) + term(2)) + (term(4) + term(6));
    odd += (term(1) + term(3)) + (term(5) + term(7));
  }
  switch (count) {
    case 7: even += term(6); [[fallthrough]];
    case 6: odd += term(5); [[fallthrough]];
    case 5: even += term(4); [[fallthrough]];
    case 4: odd += term(3); [[fallthrough]];
    case 3: even += term(2); [[fallthrough]];
    case 2: odd += term(1); [[fallthrough]];
    case 1: even += term(0); [[fallthrough]];
    default: return even + odd;
  }
}

inline double row_product(const CsrView& A, Index i, const double* x) {
  return sparse_dot(A.values + A.offsets[i], A.columns + A.offsets[i], A.length(i), x);
}

/// products[i - begin] = row i of A times x, for long rows.
void gather_row_products(const CsrView& A, const double* x, Index begin, Index end, double* products);

/// The rows from `begin` to `end` of Y = A X, and their part of Y += A^T X, for eight columns stored row by row.
inline constexpr Index interleaved_width = 8;
void multiply_interleaved(const CsrView& A, Index begin, Index end, const double* X, double* Y);
void scatter_interleaved(const CsrView& A, Index begin, Index end, const double* X, double* Y);

/// Calls finish(i, row i of A times x) for each row from `begin` to `end`, in order. It must not change what these
/// rows read of x.
///
/// Per entry it moves 12 bytes and does two operations, so memory sets the pace. The hardware prefetcher stops at
/// each page and follows few streams, hence the explicit prefetch.
template <class Finish>
inline void for_row_products(const CsrView A, const double* x, Index begin, Index end, const Finish finish) {
  constexpr Index long_row = 16;
  constexpr Index batch = 128;
  if (A.offsets[end] - A.offsets[begin] >= long_row * (end - begin)) {
    std::array<double, batch> products;
    for (; begin < end; begin += batch) {
      const Index count = std::min(batch, end - begin);
      gather_row_products(A, x, begin, begin + count, products.data());
      for (Index k = 0; k < count; ++k) finish(begin + k, products[static_cast<std::size_t>(k)]);
    }
    return;
  }
  for (Index i = begin, k = A.offsets[begin]; i < end; ++i) {
    const Index row_end = A.offsets[i + 1];
    prefetch_entries(A, k + prefetch_distance);
    finish(i, sparse_dot(A.values + k, A.columns + k, row_end - k, x));
    k = row_end;
  }
}

/// y = A x
void multiply(const CsrView& A, ConstVectorView x, VectorView y);
/// r = b - A x; r may be b.
void residual(const CsrView& A, ConstVectorView x, ConstVectorView b, VectorView r);
/// y = A^T x. `scratch` grows to what the threads need, and can be reused.
void multiply_transposed(const CsrView& A, ConstVectorView x, VectorView y, Vector& scratch);

}  // namespace orthant
