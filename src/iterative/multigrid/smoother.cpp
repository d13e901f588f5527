#include "iterative/multigrid/smoother.hpp"

#include "sparse/matrix_vector.hpp"

namespace orthant::multigrid {

/// One thread's rows.
struct Smoother::Share {
  CsrView A;
  const ColumnIndex* lower_lengths;
  Index begin;
  Index end;

  [[nodiscard]] bool holds(Index j) const { return j >= begin && j < end; }

  /// The step for an irregular row, whose unknowns have the values value_of(j).
  [[nodiscard]] double irregular_step(Index i, double b, const auto& value_of) const {
    double diagonal = 0;
    double outside = 0;
    A.for_row(i, [&](Index j, double entry) {
      b -= entry * value_of(j);
      diagonal += j == i ? entry : 0;
      outside += holds(j) ? 0 : std::abs(entry);
    });
    if (std::abs(diagonal) < 1.5 * outside) diagonal += std::copysign(outside / 2, diagonal);
    return diagonal != 0 ? b / diagonal : 0;
  }

  [[nodiscard]] double lower_product(Index i, const double* x) const {
    return sparse_dot(A.values + A.offsets[i], A.columns + A.offsets[i], lower_lengths[i], x);
  }
  [[nodiscard]] double upper_product(Index i, const double* x) const {
    const Index first = A.offsets[i] + lower_lengths[i] + 1;
    return sparse_dot(A.values + first, A.columns + first, A.offsets[i + 1] - first, x);
  }
  [[nodiscard]] double inverse_diagonal(Index i) const { return 1 / A.values[A.offsets[i] + lower_lengths[i]]; }

  void prefetch_row(Index i, Index distance) const {
    for (Index k = A.offsets[i]; k < A.offsets[i + 1]; k += 8) prefetch_entries(A, k + distance);
  }

  /// The sweep leaves only the upper entries in a regular row's residual. That follows the sweep as closely as it
  /// can, while the row is still in cache.
  [[gnu::flatten]] void forward(const double* b, double* x, double* r) const {
    constexpr Index batch = 64;
    Index pending = begin;
    for (Index i = begin; i < end;) {
      for (const Index stop = std::min(i + batch, end); i < stop; ++i) {
        prefetch_row(i, prefetch_distance);
        x[i] = lower_lengths[i] != irregular
                   ? (b[i] - lower_product(i, x)) * inverse_diagonal(i)
                   : irregular_step(i, b[i], [&](Index j) { return j >= begin && j < i ? x[j] : 0; });
      }
      for (; pending < i; ++pending) {
        if (lower_lengths[pending] == irregular) continue;
        if (A.columns[A.offsets[pending + 1] - 1] >= i) break;
        r[pending] = -upper_product(pending, x);
      }
    }
  }

  [[gnu::flatten]] void backward(const double* b, const double* x, double* y) const {
    for (Index i = end - 1; i >= begin; --i) {
      prefetch_row(i, -prefetch_distance);
      y[i] = lower_lengths[i] != irregular
                 ? (b[i] - lower_product(i, x) - upper_product(i, y)) * inverse_diagonal(i)
                 : x[i] + irregular_step(i, b[i], [&](Index j) { return j > i && j < end ? y[j] : x[j]; });
    }
  }
};

Smoother::Share Smoother::share_of(int part) const {
  return {.A = A_,
          .lower_lengths = lower_lengths_.data(),
          .begin = A_.first_row(part, parts_),
          .end = A_.first_row(part + 1, parts_)};
}

Smoother::Smoother(const SparseMatrix& A)
    : A_(A), parts_(A_.parts()), lower_lengths_(ColumnVector::uninitialized(A.rows())) {
  parallel_parts(parts_, [&](int part) {
    const Share share = share_of(part);
    for (Index i = share.begin; i < share.end; ++i) {
      const Index first = A_.offsets[i];
      const Index last = A_.offsets[i + 1] - 1;
      const Index diagonal = A_.lower_bound(i, i);
      const bool has_diagonal = diagonal <= last && A_.columns[diagonal] == i && A_.values[diagonal] != 0;
      const bool is_regular = has_diagonal && share.holds(A_.columns[first]) && share.holds(A_.columns[last]);
      lower_lengths_[i] = is_regular ? static_cast<ColumnIndex>(diagonal - first) : irregular;
    }
  });
}

void Smoother::forward_from_zero(ConstVectorView b, VectorView x, VectorView r) const {
  parallel_parts(parts_, [&](int part) { share_of(part).forward(b.data(), x.data(), r.data()); });
  parallel_rows(A_, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      if (lower_lengths_[i] == irregular) r[i] = b[i] - row_product(A_, i, x.data());
    }
  });
}

void Smoother::backward(ConstVectorView b, ConstVectorView x, VectorView y) const {
  parallel_parts(parts_, [&](int part) { share_of(part).backward(b.data(), x.data(), y.data()); });
}

}  // namespace orthant::multigrid
