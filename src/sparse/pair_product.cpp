#include "sparse/pair_product.hpp"

#include <cstring>

#include "sparse/matrix_vector.hpp"

namespace orthant {
namespace {

using Pair = double __attribute__((vector_size(16)));

/// One thread's rows of V and of W. Those for one column of A share a cache line, so the scatter along a row finds
/// what the product has just brought in.
struct Interleaved {
  static constexpr Index stride = 4;
  double* entries;

  [[nodiscard]] Pair load(Index offset) const {
    Pair pair;
    std::memcpy(&pair, entries + offset, sizeof pair);
    return pair;
  }
  [[nodiscard]] Pair v(Index j) const { return load(stride * j); }
  [[nodiscard]] Pair w(Index j) const { return load(stride * j + 2); }
  void add_to_w(Index j, Pair term) const {
    term += w(j);
    std::memcpy(entries + stride * j + 2, &term, sizeof term);
  }
};

Pair gather_row(const CsrView A, Index i, const Interleaved vectors) {
  const auto term = [&](Index k) { return A.values[k] * vectors.v(A.columns[k]); };
  Pair even{};
  Pair odd{};
  Index k = A.offsets[i];
  const Index end = A.offsets[i + 1];
  for (; k + 8 <= end; k += 8) {
    prefetch_entries(A, k + prefetch_distance);
    even += (term(k) + term(k + 2)) + (term(k + 4) + term(k + 6));
    odd += (term(k + 1) + term(k + 3)) + (term(k + 5) + term(k + 7));
  }
  for (prefetch_entries(A, k + prefetch_distance); k < end; ++k) even += term(k);
  return even + odd;
}

void scatter_row(const CsrView A, Index i, Pair weights, const Interleaved vectors) {
  const Index end = A.offsets[i + 1];
#pragma GCC unroll 4
  for (Index k = A.offsets[i]; k < end; ++k) vectors.add_to_w(A.columns[k], A.values[k] * weights);
}

}  // namespace

void multiply_pair_and_return(const CsrView& A, ConstMatrixView V, ConstMatrixView known, MatrixView U, MatrixView W,
                              Matrix& scratch) {
  const Index cols = V.rows();
  const int parts = static_cast<int>(std::clamp<Index>(A.nonzeros() / (4 * cols + 1), 1, A.parts()));
  if (scratch.cols() < parts) scratch = Matrix::uninitialized(Interleaved::stride * cols, parts);
  parallel_parts(parts, [&](int part) {
    const Interleaved vectors{scratch.column(part).data()};
    for (Index j = 0; j < cols; ++j)
      std::ranges::copy(std::array{V(j, 0), V(j, 1), 0.0, 0.0}, vectors.entries + Interleaved::stride * j);
    for (Index i = A.first_row(part, parts), end = A.first_row(part + 1, parts); i < end; ++i) {
      const Pair u = gather_row(A, i, vectors) - Pair{known(i, 0), known(i, 1)};
      U(i, 0) = u[0];
      U(i, 1) = u[1];
      scatter_row(A, i, u, vectors);
    }
  });
  parallel_for(cols, parts, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      Pair sum{};
      for (int part = 0; part < parts; ++part) sum += Interleaved{scratch.column(part).data()}.w(j);
      W(j, 0) = sum[0];
      W(j, 1) = sum[1];
    }
  });
}

}  // namespace orthant
