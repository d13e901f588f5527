#include "sparse/scattered.hpp"

#include <vector>

namespace orthant {

void sort_within_blocks(Csr& A, ConstIndexView starts, const RowsInBlock& rows_in_block) {
  constexpr Index block_rows = Index{1} << block_row_bits;
  struct alignas(64) Copy {
    std::vector<ColumnIndex> columns;
    std::vector<double> values;
  };
  const Index rows = A.offsets.size() - 1;
  const int workers = parts_for(A.values.size(), 1);
  std::vector<Copy> copies(static_cast<std::size_t>(workers));
  parallel_tasks(starts.size() - 1, workers, [&](Index block, int worker) {
    const Index begin = starts[block];
    const Index end = starts[block + 1];
    Copy& copy = copies[static_cast<std::size_t>(worker)];
    copy.columns.assign(A.columns.data() + begin, A.columns.data() + end);
    copy.values.assign(A.values.data() + begin, A.values.data() + end);

    // Each row's cursor starts at its first entry, and so ends as the offset of the next row.
    Index* next = A.offsets.data() + 1 + block * block_rows;
    const Index height = std::min(block_rows, rows - block * block_rows);
    std::fill_n(next, height, 0);
    for (Index k = begin; k < end; ++k) ++next[rows_in_block[k]];
    for (Index i = 0, total = begin; i < height; ++i) total += std::exchange(next[i], total);
    for (Index k = begin; k < end; ++k) {
      const Index position = next[rows_in_block[k]]++;
      A.columns[position] = copy.columns[static_cast<std::size_t>(k - begin)];
      A.values[position] = copy.values[static_cast<std::size_t>(k - begin)];
    }
  });
}

}  // namespace orthant
