// Sorting entries into rows when they may come in no order at all, as from a file or a caller's lists.
#pragma once

#include "sparse/csr.hpp"

namespace orthant {

/// A block has this many rows, so that its entries fit in cache and a row within it in 16 bits.
inline constexpr unsigned block_row_bits = 12;
using RowsInBlock = BasicVector<std::uint16_t>;

/// The entries from starts[b] to starts[b + 1] belong to block b. Sorts them by row, stably, and sets the offsets.
void sort_within_blocks(Csr& A, ConstIndexView starts, const RowsInBlock& rows_in_block);

/// Whether, in a sample, most entries go to a row that is not near a recent one.
template <class Share>
[[nodiscard]] bool is_scattered(const Share& share) {
  std::array<Index, 1024> recent{};
  Index balance = 0;
  share(128, 256, [&](Index row, Index /*column*/, double /*value*/) {
    const Index group = row / 8;
    balance += std::exchange(recent[static_cast<std::size_t>(group) % recent.size()], group) == group ? -1 : 1;
  });
  return balance > 0;
}

/// The result of `bucket_by_row`. There a scattered entry costs three cache misses, so here it goes first to its block
/// of rows, of which there are few, and then to its row.
template <class Share>
[[nodiscard]] Csr bucket_scattered_by_row(Index rows, Index cols, Index count, const Share& share) {
  constexpr Index beyond_cache = Index{1} << 18U;
  if (rows < beyond_cache || count < rows || !is_scattered(share)) return bucket_by_row(rows, cols, count, share);
  Csr A = start_csr(rows, cols);
  const Index blocks = (rows >> block_row_bits) + 1;
  const int parts = parts_for(count, 1);
  IndexVector starts(blocks + 1);
  BasicMatrix<Index> cursors = count_buckets<block_row_bits>(starts.segment(1, blocks), parts, share);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const Index total = starts[blocks];
  A.values = Vector::uninitialized(total);
  A.columns = ColumnVector::uninitialized(total);
  auto rows_in_block = RowsInBlock::uninitialized(total);
  parallel_parts(parts, [&](int part) {
    share(part, parts,
          [next = cursors.column(part).data(), values = A.values.data(), columns = A.columns.data(),
           places = rows_in_block.data()](Index row, Index column, double value) {
            const Index position = next[row >> block_row_bits]++;
            values[position] = value;
            columns[position] = static_cast<ColumnIndex>(column);
            places[position] = static_cast<std::uint16_t>(row & ((Index{1} << block_row_bits) - 1));
          });
  });
  sort_within_blocks(A, starts, rows_in_block);
  return A;
}

}  // namespace orthant
