// The product of two sparse matrices by Gustavson's method: row i of A B is a combination of rows of B.
// One pass counts each row's entries, and a second computes them.
#include "core/checks.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

/// Calls visit(j, a_ik b_kj) for every term of row i.
void for_terms(const CsrView& A, const CsrView& B, Index i, const auto& visit) {
  A.for_row(i, [&](Index k, double a) { B.for_row(k, [&](ColumnIndex j, double b) { visit(j, a * b); }); });
}

void count_rows(const CsrView& A, const CsrView& B, Index begin, Index end, Csr& C) {
  ColumnVector last_seen_in(C.cols, -1);
  for (Index i = begin; i < end; ++i) {
    const auto row = static_cast<ColumnIndex>(i);
    Index length = 0;
    for_terms(A, B, i,
              [&](ColumnIndex j, double /*term*/) { length += std::exchange(last_seen_in[j], row) != row ? 1 : 0; });
    C.offsets[i + 1] = length;
  }
}

void compute_rows(const CsrView& A, const CsrView& B, Index begin, Index end, Csr& C) {
  ColumnVector last_seen_in(C.cols, -1);
  Vector sums(C.cols);
  // Every term's column is written, and kept only if it is new: no branch to mispredict.
  auto columns = ColumnVector::uninitialized(C.cols + 1);
  for (Index i = begin; i < end; ++i) {
    const auto row = static_cast<ColumnIndex>(i);
    Index length = 0;
    for_terms(A, B, i, [&](ColumnIndex j, double term) {
      columns[length] = j;
      length += std::exchange(last_seen_in[j], row) != row ? 1 : 0;
      sums[j] += term;
    });
    std::sort(columns.begin(), columns.begin() + length);
    for (Index k = 0; k < length; ++k) {
      C.columns[C.offsets[i] + k] = columns[k];
      C.values[C.offsets[i] + k] = std::exchange(sums[columns[k]], 0);
    }
  }
}

}  // namespace

SparseMatrix operator*(const SparseMatrix& A, const SparseMatrix& B) {
  require_match("A", A.cols(), "columns", "B", B.rows(), "rows");
  Csr C = start_csr(A.rows(), B.cols());
  parallel_rows(A, [&](Index begin, Index end) { count_rows(A, B, begin, end, C); });
  allocate_entries(C);
  parallel_rows(A, [&](Index begin, Index end) { compute_rows(A, B, begin, end, C); });
  return SparseMatrix(std::move(C));
}

}  // namespace orthant
