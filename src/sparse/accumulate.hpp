// Building a matrix whose rows are sums of many terms, as in a sparse product (Gustavson).
#pragma once

#include <memory>
#include <vector>

#include "core/chunked_list.hpp"
#include "sparse/csr.hpp"

namespace orthant {

/// A sparse row that is summed in a dense array, and emptied at the cost of its entries.
class RowAccumulator {
 public:
  explicit RowAccumulator(Index cols)
      : sums_(cols), is_unused_(cols, 1), columns_(ColumnVector::uninitialized(cols + 1)) {}

  /// terms(add) calls add(column, term) for each term. Returns the distinct columns, whose sums must then be taken.
  [[gnu::flatten]] BasicVectorView<ColumnIndex> sum(const auto& terms) {
    ColumnIndex* next = columns_.data();
    terms([&next, sums = sums_.data(), is_unused = is_unused_.data()](Index j, double term) {
      // Every term's column is written, and kept only if it is new: no branch to mispredict.
      *next = static_cast<ColumnIndex>(j);
      next += std::exchange(is_unused[j], 0);
      sums[j] += term;
    });
    return {columns_.data(), next - columns_.data()};
  }

  double take(Index j) {
    is_unused_[j] = 1;
    return std::exchange(sums_[j], 0);
  }

 private:
  Vector sums_;
  BasicVector<std::uint16_t> is_unused_;
  ColumnVector columns_;
};

/// Each thread calls make_row() once, and then row(i, add) for its rows; that calls add(column, term) for each term.
/// `shape` has the same rows, and decides how the threads share them.
template <class MakeRow>
[[nodiscard]] SparseMatrix accumulate_by_rows(const CsrView& shape, Index cols, const MakeRow& make_row) {
  struct alignas(64) Share {
    ChunkedList<ColumnIndex> columns;
    ChunkedList<double> values;
    RowAccumulator accumulator;
    std::invoke_result_t<MakeRow> row;
  };
  constexpr Index rows_in_step = 512;
  Csr C = start_csr(shape.rows, cols);
  const int parts = shape.parts();
  std::vector<std::unique_ptr<Share>> shares(static_cast<std::size_t>(parts));
  const auto edge = [&](int part) { return shape.first_row(part, parts); };
  parallel_strides(parts, edge, rows_in_step, [&](int part, Index begin, Index end) {
    std::unique_ptr<Share>& own = shares[static_cast<std::size_t>(part)];
    if (!own) own = std::make_unique<Share>(Share{{}, {}, RowAccumulator(cols), make_row()});
    Share& share = *own;
    for (Index i = begin; i < end; ++i) {
      const BasicVectorView<ColumnIndex> found = share.accumulator.sum([&](const auto& add) { share.row(i, add); });
      std::sort(found.begin(), found.end());
      for (const ColumnIndex j : found) {
        share.columns.push_back(j);
        share.values.push_back(share.accumulator.take(j));
      }
      C.offsets[i + 1] = found.size();
    }
  });
  allocate_entries(C);
  parallel_parts(parts, [&](int part) {
    const Index first = C.offsets[shape.first_row(part, parts)];
    shares[static_cast<std::size_t>(part)]->columns.copy_to(C.columns.data() + first);
    shares[static_cast<std::size_t>(part)]->values.copy_to(C.values.data() + first);
  });
  return SparseMatrix(std::move(C));
}

}  // namespace orthant
