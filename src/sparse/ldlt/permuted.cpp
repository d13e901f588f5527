// Where the entries of A stand in P A P^T.
#include "sparse/csr.hpp"
#include "sparse/ldlt/numeric.hpp"
#include "sparse/properties.hpp"

namespace orthant::ldlt {

Csr permuted_positions(const SparseMatrix& A, Triangle source, const ColumnVector& step, Triangle wanted) {
  const CsrView view(A);
  return bucket_by_row(A.rows(), A.rows(), A.nonzeros(), [&](int part, int parts, const auto& emit) {
    for (Index i = view.first_row(part, parts), end = view.first_row(part + 1, parts); i < end; ++i) {
      for (Index k = view.offsets[i]; k < view.offsets[i + 1]; ++k) {
        if (!in_triangle(source, i, view.columns[k])) continue;
        const auto [early, late] = std::minmax(step[i], step[view.columns[k]]);
        const bool lower = wanted == Triangle::lower;
        emit(lower ? late : early, lower ? early : late, static_cast<double>(k));
      }
    }
  });
}

}  // namespace orthant::ldlt
