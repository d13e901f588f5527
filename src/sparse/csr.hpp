// Reading and building compressed rows: the parts that every sparse algorithm is made of.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>

#include "core/parallel.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

using detail::Csr;
using ColumnVector = BasicVector<ColumnIndex>;

/// Bare pointers into a matrix, for inner loops.
struct CsrView {
  Index rows;
  const Index* offsets;
  const ColumnIndex* columns;
  const double* values;

  CsrView(const SparseMatrix& A)
      : rows(A.rows()),
        offsets(A.row_offsets().data()),
        columns(A.column_indices().data()),
        values(A.values().data()) {}
  CsrView(const Csr& A)
      : rows(A.offsets.size() - 1), offsets(A.offsets.data()), columns(A.columns.data()), values(A.values.data()) {}

  [[nodiscard]] Index nonzeros() const { return offsets[rows]; }
  [[nodiscard]] Index length(Index row) const { return offsets[row + 1] - offsets[row]; }

  /// Calls visit(column, value) along a row.
  void for_row(Index row, const auto& visit) const {
    for (Index k = offsets[row], end = offsets[row + 1]; k < end; ++k) visit(columns[k], values[k]);
  }

  /// The position of the first entry of the row at or right of `column`.
  [[nodiscard]] Index lower_bound(Index row, Index column) const {
    constexpr Index short_row = 16;
    Index k = offsets[row];
    const Index end = offsets[row + 1];
    if (end - k > short_row) return std::lower_bound(columns + k, columns + end, column) - columns;
    while (k < end && columns[k] < column) ++k;
    return k;
  }

  [[nodiscard]] double at(Index row, Index column) const {
    const Index k = lower_bound(row, column);
    return k < offsets[row + 1] && columns[k] == column ? values[k] : 0;
  }

  /// How many threads pay off on a pass over the matrix.
  [[nodiscard]] int parts() const { return threads_for(static_cast<double>(rows + nonzeros())); }

  /// The first row of one of `parts` shares with equally many entries; a row itself counts as one.
  [[nodiscard]] Index first_row(int part, int parts) const;
};

/// Runs body(begin, end) on shares of the rows with equally many entries.
void parallel_rows(const CsrView& A, FunctionRef<void(Index begin, Index end)> body);

/// Combines body(begin, end) over those shares; by default it sums.
template <class Body, class Combine = std::plus<>>
[[nodiscard]] auto reduce_rows(const CsrView& A, const Body& body, const Combine& combine = {}) {
  const int parts = A.parts();
  return reduce_parts(
      parts, [&](int part) { return body(A.first_row(part, parts), A.first_row(part + 1, parts)); }, combine);
}

void require_sparse_shape(Index rows, Index cols);

/// Arrays whose offsets[i + 1] are yet to be set to the length of row i.
[[nodiscard]] Csr start_csr(Index rows, Index cols);
/// Turns those lengths into offsets, and allocates the entries.
void allocate_entries(Csr& A);

/// Builds a matrix in parallel from row(i, emit), which calls emit(column, value) for each entry of row i. It runs
/// twice for each row: to count, and to store. `row_work` is about what one run costs.
template <class Row>
[[nodiscard]] Csr build_by_rows(Index rows, Index cols, Index row_work, const Row& row) {
  Csr A = start_csr(rows, cols);
  parallel_for(rows, row_work, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      Index length = 0;
      row(i, [&](Index /*column*/, double /*value*/) { ++length; });
      A.offsets[i + 1] = length;
    }
  });
  allocate_entries(A);
  parallel_for(rows, row_work, [&](Index begin, Index end) {
    ColumnIndex* columns = A.columns.data() + A.offsets[begin];
    double* values = A.values.data() + A.offsets[begin];
    for (Index i = begin; i < end; ++i) {
      row(i, [&](Index column, double value) {
        *columns++ = static_cast<ColumnIndex>(column);
        *values++ = value;
      });
    }
  });
  return A;
}

/// The mean length of a row, at least 1: the `row_work` of a pass over A.
[[nodiscard]] inline Index mean_row_length(const CsrView& A) { return 1 + A.nonzeros() / (A.rows + 1); }

/// Writes entries to scattered places. Each place is prefetched, and written only some entries later, so that the
/// cache misses overlap.
class DelayedWriter {
 public:
  explicit DelayedWriter(Csr& A) : columns_(A.columns.data()), values_(A.values.data()) {}
  DelayedWriter(const DelayedWriter&) = delete;
  DelayedWriter& operator=(const DelayedWriter&) = delete;
  ~DelayedWriter() {
    for (const Pending& entry : pending_) finish(entry);
  }

  void write(Index position, Index column, double value) {
    __builtin_prefetch(columns_ + position, 1);
    __builtin_prefetch(values_ + position, 1);
    finish(std::exchange(pending_[count_++ % pending_.size()], {position, value, static_cast<ColumnIndex>(column)}));
  }

 private:
  struct Pending {
    Index position = -1;
    double value = 0;
    ColumnIndex column = 0;
  };

  void finish(const Pending& entry) {
    if (entry.position < 0) return;
    columns_[entry.position] = entry.column;
    values_[entry.position] = entry.value;
  }

  ColumnIndex* columns_;
  double* values_;
  std::array<Pending, 32> pending_{};
  std::size_t count_ = 0;
};

/// The first half of a counting sort into buckets of 2^RowBits rows. Sets their sizes, and returns where each part's
/// entries start in each.
template <unsigned RowBits, class Share>
[[nodiscard]] BasicMatrix<Index> count_buckets(BasicVectorView<Index> sizes, int parts, const Share& share) {
  auto cursors = BasicMatrix<Index>::uninitialized(sizes.size(), parts);
  parallel_parts(parts, [&](int part) {
    Index* counts = cursors.column(part).data();
    std::fill_n(counts, sizes.size(), 0);
    share(part, parts, [counts](Index row, Index /*column*/, double /*value*/) { ++counts[row >> RowBits]; });
  });
  Index total = 0;
  for (Index bucket = 0; bucket < sizes.size(); ++bucket) {
    const Index start = total;
    for (int part = 0; part < parts; ++part) total += std::exchange(cursors(bucket, part), total);
    sizes[bucket] = total - start;
  }
  return cursors;
}

/// Counting sort by row of about `count` entries in any order. share(part, parts, emit) calls
/// emit(row, column, value) for one of `parts` consecutive shares of them. Within a row they keep their order.
template <class Share>
[[nodiscard]] Csr bucket_by_row(Index rows, Index cols, Index count, const Share& share) {
  Csr A = start_csr(rows, cols);
  // Each part needs a cursor for every row; they may take a third of the memory of the result.
  const int parts = static_cast<int>(std::clamp<Index>(count / (2 * rows + 1), 1, parts_for(count, 1)));
  BasicMatrix<Index> cursors = count_buckets<0>(A.offsets.segment(1, rows), parts, share);
  allocate_entries(A);
  parallel_parts(parts, [&](int part) {
    DelayedWriter writer(A);
    share(part, parts, [&writer, next = cursors.column(part).data()](Index row, Index column, double value) {
      writer.write(next[row]++, column, value);
    });
  });
  return A;
}

/// Sorts each row by column and sums duplicates, in the order in which they stand.
[[nodiscard]] SparseMatrix sort_and_merge(Csr A);

}  // namespace orthant
