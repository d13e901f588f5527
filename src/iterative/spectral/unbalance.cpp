// The eigenvectors of A from those of D^-1 A D. Multiplying by D magnifies the errors of their smallest entries, and
// where that spoils a residual, inverse iteration finds the vector anew from the accurate value (Ipsen, SIAM Rev. 39).
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "iterative/spectral/balance.hpp"
#include "iterative/spectral/restarts.hpp"
#include "iterative/spectral/sensitivity.hpp"
#include "iterative/spectral/unsymmetric.hpp"
#include "orthant/sparse/factorization.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant::spectral {
namespace {

/// A - (a + i b) I as a real matrix, which acts on a vector's real parts followed by any imaginary ones.
SparseMatrix real_form(const SparseMatrix& A, double a, double b) {
  const Index n = A.rows();
  SparseMatrix shifted = add(1, A, -a, SparseMatrix::identity(n));
  if (b == 0) return shifted;
  return SparseMatrix(build_by_rows(2 * n, 2 * n, mean_row_length(shifted), [&](Index i, const auto& emit) {
    if (i >= n) emit(i - n, -b);
    CsrView(shifted).for_row(i % n, [&](Index j, double entry) { emit(i < n ? j : j + n, entry); });
    if (i < n) emit(i + n, b);
  }));
}

/// One step from a random vector: for a matrix far from normal a second one would raise the residual again.
void find_vector(const SparseMatrix& A, double norm, Index k, Random& random, Eigenpairs& pairs) {
  const Index n = A.rows();
  const double off_the_value = 4 * epsilon * norm;  // on it the factorization could meet an exact 0
  const SparseMatrix system = real_form(A, pairs.values[k] + off_the_value, pairs.imaginary_parts[k]);
  Vector v = random.uniform_vector(system.rows());
  try {
    SparseLu(system).solve_in_place(v);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular && error.code() != ErrorCode::non_finite) throw;
    return;
  }
  if (find_non_finite(v) >= 0) return;
  kernels::scale(1 / kernels::norm2(v), v);
  kernels::copy(v.segment(0, n), pairs.vectors.column(k));
  if (v.size() > n) kernels::copy(v.segment(n, n), pairs.imaginary_vectors.column(k));
  if (v.size() == n) kernels::fill(pairs.imaginary_vectors.column(k), 0);
  pairs.residuals[k] = residual_of(as_operator(A), pairs, k);
}

}  // namespace

void undo_balance(const SparseMatrix& A, ConstVectorView logarithms, const EigsOptions& options, Stopwatch clock,
                  Eigenpairs& pairs) {
  if (!(pairs.report.relative_residual < infinity) || pairs.values.empty()) return;
  const double norm = infinity_norm(A);
  const double tolerance = options.tolerance.value_or(default_tolerance);
  for (Index k = 0; k < options.count; ++k) {
    apply_scaling(logarithms, 1, pairs.vectors.column(k), pairs.imaginary_vectors.column(k));
    pairs.residuals[k] = residual_of(as_operator(A), pairs, k);
  }
  Random random(static_cast<std::uint64_t>(options.seed));
  const auto mend_vectors = [&] {
    for (Index k = 0; k < options.count && pairs.report.converged(); ++k) {
      const double magnitude = std::hypot(pairs.values[k], pairs.imaginary_parts[k]);
      if (pairs.residuals[k] > std::max(tolerance * magnitude, rounding_level(norm)))
        find_vector(A, norm, k, random, pairs);
    }
  };
  IterationLoop limits(Controls::limits_of(options), clock);
  if (limits.interruptibly(mend_vectors)) limits.report_interruption(pairs.report);
  judge_pairs(pairs.report, pairs, norm, tolerance);
}

}  // namespace orthant::spectral
