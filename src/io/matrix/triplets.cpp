#include "io/matrix/triplets.hpp"

#include "core/checks.hpp"
#include "core/fail.hpp"
#include "io/scanner.hpp"
#include "sparse/properties.hpp"
#include "sparse/scattered.hpp"

namespace orthant {
namespace {

SparseMatrix sort_into_rows(const MatrixShape& shape, RowRange rows, const ChunkedList<Triplet>& triplets,
                            bool mirrored) {
  const double sign = shape.storage == Storage::skew_symmetric ? -1 : 1;
  const auto first = static_cast<ColumnIndex>(rows.first);
  return sort_and_merge(
      bucket_scattered_by_row(rows.count, shape.cols, triplets.size(), [&](int part, int parts, const auto& emit) {
        triplets.for_each(part_begin(triplets.size(), part, parts), part_begin(triplets.size(), part + 1, parts),
                          [&](const Triplet& entry) {
                            if (rows.contains(entry.row)) emit(entry.row - first, entry.column, entry.value);
                            if (mirrored && entry.row != entry.column && rows.contains(entry.column))
                              emit(entry.column - first, entry.row, sign * entry.value);
                          });
      }));
}

/// A file with symmetry may list each pair on either side of the diagonal, but listing both would double it.
void require_each_pair_once(const std::string& path, const MatrixShape& shape, RowRange rows,
                            const ChunkedList<Triplet>& triplets) {
  bool below = false;
  bool above = false;
  triplets.for_each(0, triplets.size(), [&](const Triplet& entry) {
    below |= entry.row > entry.column;
    above |= entry.row < entry.column;
  });
  if (!below || !above) return;
  const SparseMatrix listed = sort_into_rows(shape, rows, triplets, false);
  triplets.for_each(0, triplets.size(), [&](const Triplet& entry) {
    if (entry.row > entry.column && entry.value != 0 && rows.contains(entry.column) &&
        listed(entry.column - rows.first, entry.row) != 0) {
      fail(ErrorCode::file_format,
           "{0}: it lists both ({1}, {2}) and ({2}, {1}), but a file with symmetry lists one; "
           "if it holds the whole matrix, its header should declare no symmetry ('general')",
           path, entry.row + 1, entry.column + 1);
    }
  });
}

std::string in_words(const MatrixShape& shape) { return fmt::format("the matrix is {} x {}", shape.rows, shape.cols); }

}  // namespace

void check_dimensions(const MatrixShape& shape) {
  const auto [smaller, larger] = std::minmax(shape.rows, shape.cols);
  if (smaller < 0 || shape.entries < 0) reject_line("a size is negative");
  if (larger > max_sparse_dimension) {
    throw LineError(ErrorCode::too_large,
                    fmt::format("{}, but may have at most {} rows and columns", in_words(shape), max_sparse_dimension));
  }
  if (shape.storage != Storage::general && smaller != larger)
    reject_line("{}, but one with symmetry must be square", in_words(shape));
}

void check_emptiness(const MatrixShape& shape) {
  // An empty row still costs its offset, so a short file could claim gigabytes.
  constexpr Index most_empty_rows = 20'000'000;
  if ((std::max(shape.rows, shape.cols) - most_empty_rows) / 2 <= shape.entries) return;
  throw LineError(ErrorCode::too_large, fmt::format("{} with {} entries, but at most {} rows or columns may be empty",
                                                    in_words(shape), shape.entries, most_empty_rows));
}

SparseMatrix assemble_triplets(const std::string& path, const MatrixShape& shape, RowRange rows,
                               const ChunkedList<Triplet>& triplets) {
  const bool mirrored = shape.storage != Storage::general;
  if (mirrored) require_each_pair_once(path, shape, rows, triplets);
  SparseMatrix A = sort_into_rows(shape, rows, triplets, mirrored);
  if (find_non_finite(A.values()) >= 0) fail(ErrorCode::non_finite, "{}: the sum of repeated entries overflows", path);
  return A;
}

}  // namespace orthant
