// L D L^T on the pattern of A. Dropping entries can make a pivot of a positive definite matrix negative; the
// factorization then starts again on A + shift diag(A) with a doubled shift (Manteuffel).
#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "iterative/incomplete_factors.hpp"
#include "orthant/iterative/preconditioners.hpp"
#include "sparse/algebra.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

/// Overwrites the lower triangle with L D, whose diagonal is D. False if a pivot is not safely positive.
bool factorize(SparseMatrix& lower, double shift, VectorView pivots) {
  constexpr double least_share = 1e-8;
  const CsrView view(lower);
  const VectorView values = lower.values();
  Vector row(view.rows);  // the finished part of the row of L
  for (Index i = 0; i < view.rows; ++i) {
    checkpoint_at(i);
    const Index diagonal = view.offsets[i + 1] - 1;
    double pivot = values[diagonal] * (1 + shift);
    for (Index k = view.offsets[i]; k < diagonal; ++k) {
      const Index j = view.columns[k];
      view.for_row(j, [&](Index column, double entry) { values[k] -= entry * row[column]; });
      row[j] = values[k] / pivots[j];
      pivot -= row[j] * values[k];
    }
    if (!(pivot > least_share * values[diagonal])) return false;
    values[diagonal] = pivots[i] = pivot;
    view.for_row(i, [&](Index column, double /*entry*/) { row[column] = 0; });
  }
  return true;
}

}  // namespace

LinearOperator incomplete_cholesky(const SparseMatrix& A) {
  require_finite("A", A);
  require_symmetric("A", A);
  Vector pivots = A.diagonal();
  for (Index i = 0; i < pivots.size(); ++i) {
    if (pivots[i] <= 0) reject_indefinite(i);
  }
  const CsrView view(A);
  const SparseMatrix original(build_by_rows(A.rows(), A.rows(), mean_row_length(view), [&](Index i, const auto& emit) {
    view.for_row(i, [&](Index j, double value) {
      if (j <= i) emit(j, value);
    });
  }));

  // With a shift of n, a positive definite matrix is diagonally dominant, and cannot fail.
  constexpr double first_shift = 1e-3;
  SparseMatrix lower = original;
  for (double shift = 0; !factorize(lower, shift, pivots); shift = std::max(2 * shift, first_shift)) {
    if (shift > static_cast<double>(A.rows()))
      fail(ErrorCode::not_positive_definite, "the matrix is not positive definite; use ilut");
    lower = original;
  }

  SparseMatrix factors = symmetric_from(lower, Triangle::lower);
  const CsrView both(factors);
  for (Index i = 0; i < both.rows; ++i) {
    for (Index k = both.offsets[i]; both.columns[k] < i; ++k) factors.values()[k] /= pivots[both.columns[k]];
  }
  return schedule_by_levels({.factors = std::move(factors)});
}

}  // namespace orthant
