#include "smooth/independent_rows.hpp"

#include "sparse/csr.hpp"
#include "sparse/spqr.hpp"

namespace orthant::smooth {
namespace {

IndexVector find_independent(const SparseMatrix& A) {
  const SparseMatrix transposed = transpose(A);
  IndexVector rows(QrFactors(transposed, plan_qr(transposed, {}), Matrix(A.cols(), 0)).independent_columns());
  std::sort(rows.begin(), rows.end());
  return rows;
}

}  // namespace

IndependentRows::IndependentRows(const SparseMatrix& whole, ConstVectorView whole_b)
    : IndependentRows(whole, whole_b, find_independent(whole)) {}

IndependentRows::IndependentRows(const SparseMatrix& whole, ConstVectorView whole_b, IndexVector rows)
    : b(rows.size()), kept(std::move(rows)) {
  const CsrView view(whole);
  A = SparseMatrix(build_by_rows(kept.size(), whole.cols(), mean_row_length(view),
                                 [&](Index i, const auto& emit) { view.for_row(kept[i], emit); }));
  for (Index i = 0; i < kept.size(); ++i) b[i] = whole_b[kept[i]];
}

Vector IndependentRows::spread(ConstVectorView multipliers, Index rows) const {
  Vector all(rows);
  for (Index i = 0; i < multipliers.size(); ++i) all[kept[i]] = multipliers[i];
  return all;
}

}  // namespace orthant::smooth
