#include "sparse/csr.hpp"

#include <vector>

#include "core/fail.hpp"

namespace orthant {
namespace {

constexpr ColumnIndex merged_away = -1;

/// Sorts rows, keeping equal columns in their order.
class RowSorter {
 public:
  void sort(ColumnIndex* columns, double* values, Index length) {
    constexpr Index short_row = 32;
    if (length <= short_row) {
      insertion_sort(columns, values, length);
      return;
    }
    entries_.clear();
    for (Index k = 0; k < length; ++k) entries_.emplace_back(columns[k], values[k]);
    std::stable_sort(entries_.begin(), entries_.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    for (const auto& [column, value] : entries_) {
      *columns++ = column;
      *values++ = value;
    }
  }

 private:
  static void insertion_sort(ColumnIndex* columns, double* values, Index length) {
    for (Index k = 1; k < length; ++k) {
      const ColumnIndex column = columns[k];
      const double value = values[k];
      Index place = k;
      for (; place > 0 && columns[place - 1] > column; --place) {
        columns[place] = columns[place - 1];
        values[place] = values[place - 1];
      }
      columns[place] = column;
      values[place] = value;
    }
  }

  std::vector<std::pair<ColumnIndex, double>> entries_;
};

/// Adds each repeated entry of a sorted row to its first occurrence, marks it, and returns how many there were.
Index merge_duplicates(ColumnIndex* columns, double* values, Index length) {
  Index merged = 0;
  for (Index first = 0, k = 1; k < length; ++k) {
    if (columns[k] == columns[first]) {
      values[first] += values[k];
      columns[k] = merged_away;
      ++merged;
    } else {
      first = k;
    }
  }
  return merged;
}

}  // namespace

Index CsrView::first_row(int part, int parts) const {
  const Index target = part_begin(rows + nonzeros(), part, parts);
  const auto before_target = [&](const Index& offset) { return offset + (&offset - offsets) < target; };
  return std::partition_point(offsets, offsets + rows, before_target) - offsets;
}

void parallel_rows(const CsrView& A, FunctionRef<void(Index, Index)> body) {
  const int parts = A.parts();
  parallel_parts(parts, [&](int part) { body(A.first_row(part, parts), A.first_row(part + 1, parts)); });
}

void require_sparse_shape(Index rows, Index cols) {
  if (rows < 0 || cols < 0) fail(ErrorCode::invalid_argument, "a matrix cannot be {} x {}", rows, cols);
  if (std::max(rows, cols) > max_sparse_dimension) {
    fail(ErrorCode::too_large, "the matrix is {} x {}, but a sparse matrix has at most {} rows and columns", rows, cols,
         max_sparse_dimension);
  }
}

Csr start_csr(Index rows, Index cols) {
  require_sparse_shape(rows, cols);
  Csr A{.cols = cols, .offsets = IndexVector::uninitialized(rows + 1), .columns = {}, .values = {}};
  A.offsets[0] = 0;
  return A;
}

void allocate_entries(Csr& A) {
  std::partial_sum(A.offsets.begin(), A.offsets.end(), A.offsets.begin());
  const Index count = A.offsets[A.offsets.size() - 1];
  A.values = Vector::uninitialized(count);
  A.columns = ColumnVector::uninitialized(count);
}

SparseMatrix sort_and_merge(Csr A) {
  const CsrView view(A);
  const Index merged = reduce_rows(view, [&](Index begin, Index end) {
    RowSorter sorter;
    Index count = 0;
    for (Index i = begin; i < end; ++i) {
      ColumnIndex* columns = A.columns.data() + A.offsets[i];
      double* values = A.values.data() + A.offsets[i];
      const Index length = view.length(i);
      if (std::adjacent_find(columns, columns + length, std::greater_equal<>()) == columns + length) continue;
      sorter.sort(columns, values, length);
      count += merge_duplicates(columns, values, length);
    }
    return count;
  });
  if (merged == 0) return SparseMatrix(std::move(A));
  return SparseMatrix(build_by_rows(view.rows, A.cols, mean_row_length(view), [&](Index i, const auto& emit) {
    view.for_row(i, [&](Index column, double value) {
      if (column != merged_away) emit(column, value);
    });
  }));
}

}  // namespace orthant
