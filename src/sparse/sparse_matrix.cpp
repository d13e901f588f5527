#include "orthant/sparse/sparse_matrix.hpp"

#include "core/checks.hpp"
#include "sparse/csr.hpp"

namespace orthant {

SparseMatrix::SparseMatrix(Index rows, Index cols) : csr_(start_csr(rows, cols)) {
  std::fill(csr_.offsets.begin(), csr_.offsets.end(), 0);
}

ConstIndexView SparseMatrix::row_offsets() const {
  static constexpr Index no_rows = 0;
  return csr_.offsets.empty() ? ConstIndexView(&no_rows, 1) : csr_.offsets.view();
}

double SparseMatrix::operator()(Index i, Index j) const {
  if (i < 0 || i >= rows() || j < 0 || j >= cols()) {
    fail(ErrorCode::invalid_argument, "({}, {}) is outside the {} x {} matrix", i, j, rows(), cols());
  }
  return CsrView(*this).at(i, j);
}

Vector SparseMatrix::diagonal() const {
  const CsrView A(*this);
  auto entries = Vector::uninitialized(std::min(rows(), cols()));
  parallel_for(entries.size(), 4, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) entries[i] = A.at(i, i);
  });
  return entries;
}

Matrix SparseMatrix::to_dense() const {
  const CsrView A(*this);
  Matrix dense(rows(), cols());
  for (Index i = 0; i < A.rows; ++i) A.for_row(i, [&](Index j, double value) { dense(i, j) = value; });
  return dense;
}

}  // namespace orthant
