// Gaussian elimination, row by row, that discards every entry outside the pattern of A (Meijerink and van der Vorst).
#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "iterative/incomplete_factors.hpp"
#include "orthant/iterative/preconditioners.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant {

LinearOperator ilu0(const SparseMatrix& A) {
  require_square("A", A.rows(), A.cols());
  require_finite("A", A);
  SparseMatrix factors = A;
  const CsrView view(factors);
  const VectorView values = factors.values();
  auto pivot_at = IndexVector::uninitialized(A.rows());
  IndexVector position(A.rows(), -1);  // of each column, valid if it lies in the row at hand
  for (Index i = 0; i < view.rows; ++i) {
    checkpoint_at(i);
    const Index begin = view.offsets[i];
    for (Index k = begin; k < view.offsets[i + 1]; ++k) position[view.columns[k]] = k;
    pivot_at[i] = position[i];
    if (pivot_at[i] < begin || values[pivot_at[i]] == 0) {
      fail(ErrorCode::singular, "ilu0 cannot pivot, and A({0}, {0}) is zero; use ilut", i);
    }
    const double least_pivot = std::sqrt(epsilon) * std::abs(values[pivot_at[i]]);
    for (Index k = begin; k < pivot_at[i]; ++k) {
      const Index j = view.columns[k];
      values[k] /= values[pivot_at[j]];
      for (Index p = pivot_at[j] + 1; p < view.offsets[j + 1]; ++p) {
        if (const Index target = position[view.columns[p]]; target >= begin) values[target] -= values[k] * values[p];
      }
    }
    // A pivot that has cancelled says nothing about A, since entries were dropped. A's own keeps the factors usable.
    if (std::abs(values[pivot_at[i]]) < least_pivot) values[pivot_at[i]] = A.values()[pivot_at[i]];
  }
  return schedule_by_levels({.factors = std::move(factors)});
}

}  // namespace orthant
