// Building a SparseMatrix from the caller's arrays, none of which is trusted.
#include "core/checks.hpp"
#include "sparse/properties.hpp"
#include "sparse/scattered.hpp"

namespace orthant {
namespace {

/// Indices that must name one of `limit` rows or columns.
struct CheckedIndices {
  const char* name;
  IndexArray indices;
  Index limit;
  Index base;

  Index operator[](Index k) const {
    const Index index = indices[k];
    if (index < base || index - base >= limit) {
      fail(ErrorCode::invalid_argument, "{}[{}] is {}, but must be from {} to {}", name, k, index, base,
           base + limit - 1);
    }
    return index - base;
  }
};

Index number_of(IndexBase base) { return base == IndexBase::one ? 1 : 0; }

SparseMatrix finish(Csr arrays) {
  SparseMatrix A = sort_and_merge(std::move(arrays));
  require_finite("A", A);
  return A;
}

/// The matrix with one row for each of the `count` compressed rows or columns.
SparseMatrix from_compressed(const char* offsets_name, IndexArray offsets, Index count, const CheckedIndices& indices,
                             ConstVectorView values) {
  require_sparse_shape(count, indices.limit);
  if (offsets.size() != count + 1) {
    fail(ErrorCode::size_mismatch, "{} has {} entries, but needs {}", offsets_name, offsets.size(), count + 1);
  }
  require_match(indices.name, indices.indices.size(), "entries", "values", values.size(), "entries");
  const Index base = indices.base;
  if (offsets[0] != base || offsets[count] != values.size() + base) {
    fail(ErrorCode::invalid_argument, "{} runs from {} to {}, but with {} values and base {} must run from {} to {}",
         offsets_name, offsets[0], offsets[count], values.size(), base, base, values.size() + base);
  }
  Csr A = start_csr(count, indices.limit);
  for (Index i = 0; i < count; ++i) {
    if (offsets[i + 1] < offsets[i]) {
      fail(ErrorCode::invalid_argument, "{}[{}] is {}, less than the offset before it", offsets_name, i + 1,
           offsets[i + 1]);
    }
    A.offsets[i + 1] = offsets[i + 1] - offsets[i];
  }
  allocate_entries(A);
  parallel_for(values.size(), 1, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) A.columns[k] = static_cast<ColumnIndex>(indices[k]);
    std::copy(values.begin() + begin, values.begin() + end, A.values.begin() + begin);
  });
  return sort_and_merge(std::move(A));
}

template <class EntryAt>
SparseMatrix from_any_order(Index rows, Index cols, Index count, const EntryAt& entry_at) {
  return finish(bucket_scattered_by_row(rows, cols, count, [&](int part, int parts, const auto& emit) {
    for (Index k = part_begin(count, part, parts), end = part_begin(count, part + 1, parts); k < end; ++k) {
      const SparseEntry entry = entry_at(k);
      emit(entry.row, entry.column, entry.value);
    }
  }));
}

}  // namespace

SparseMatrix SparseMatrix::from_entries(Index rows, Index cols, std::span<const SparseEntry> entries) {
  return from_any_order(rows, cols, std::ssize(entries), [&](Index k) {
    const SparseEntry& entry = entries[static_cast<std::size_t>(k)];
    if (entry.row < 0 || entry.row >= rows || entry.column < 0 || entry.column >= cols) {
      fail(ErrorCode::invalid_argument, "entries[{}] is at ({}, {}), outside the {} x {} matrix", k, entry.row,
           entry.column, rows, cols);
    }
    return entry;
  });
}

SparseMatrix SparseMatrix::from_coo(Index rows, Index cols, IndexArray row_indices, IndexArray column_indices,
                                    ConstVectorView values, IndexBase base) {
  require_match("row_indices", row_indices.size(), "entries", "values", values.size(), "entries");
  require_match("column_indices", column_indices.size(), "entries", "values", values.size(), "entries");
  const CheckedIndices row{"row_indices", row_indices, rows, number_of(base)};
  const CheckedIndices column{"column_indices", column_indices, cols, number_of(base)};
  return from_any_order(rows, cols, values.size(), [&](Index k) { return SparseEntry{row[k], column[k], values[k]}; });
}

SparseMatrix SparseMatrix::from_csr(Index rows, Index cols, IndexArray row_offsets, IndexArray column_indices,
                                    ConstVectorView values, IndexBase base) {
  SparseMatrix A = from_compressed("row_offsets", row_offsets, rows,
                                   {"column_indices", column_indices, cols, number_of(base)}, values);
  require_finite("A", A);
  return A;
}

SparseMatrix SparseMatrix::from_csc(Index rows, Index cols, IndexArray column_offsets, IndexArray row_indices,
                                    ConstVectorView values, IndexBase base) {
  SparseMatrix A = transpose(from_compressed("column_offsets", column_offsets, cols,
                                             {"row_indices", row_indices, rows, number_of(base)}, values));
  require_finite("A", A);
  return A;
}

SparseMatrix SparseMatrix::from_dense(ConstMatrixView A) {
  return finish(bucket_by_row(A.rows(), A.cols(), A.rows() * A.cols(), [&](int part, int parts, const auto& emit) {
    for (Index j = part_begin(A.cols(), part, parts); j < part_begin(A.cols(), part + 1, parts); ++j) {
      for (Index i = 0; i < A.rows(); ++i) {
        if (A(i, j) != 0) emit(i, j, A(i, j));
      }
    }
  }));
}

SparseMatrix SparseMatrix::from_diagonal(ConstVectorView entries) {
  const Index size = entries.size();
  return finish(build_by_rows(size, size, 1, [&](Index i, const auto& emit) { emit(i, entries[i]); }));
}

SparseMatrix SparseMatrix::identity(Index size) {
  return SparseMatrix(build_by_rows(size, size, 1, [](Index i, const auto& emit) { emit(i, 1.0); }));
}

}  // namespace orthant
