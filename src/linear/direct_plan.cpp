// Which factorizations `solve` tries.
#include "core/fail.hpp"
#include "dense/routine.hpp"
#include "linear/direct.hpp"
#include "linear/tables.hpp"
#include "linear/triangular.hpp"
#include "linear/tridiagonal.hpp"
#include "sparse/algebra.hpp"
#include "sparse/scaling.hpp"

namespace orthant {
namespace {

std::vector<SolveMethod> methods_for(const SquareMatrix& A, const SolveOptions& options) {
  if (options.method != SolveMethod::automatic) return {options.method};
  const MatrixProfile& profile = A.profile();
  const auto [narrower, wider] = std::minmax(profile.band.lower, profile.band.upper);
  if (narrower == 0) return {wider == 0 ? SolveMethod::diagonal : SolveMethod::triangular};
  std::vector<SolveMethod> methods;
  if (A.favours_band() && options.ordering == Ordering::automatic) {
    methods.push_back(wider == 1 ? SolveMethod::tridiagonal : SolveMethod::banded);
  } else {
    if (profile.symmetric && profile.positive_diagonal) methods.push_back(SolveMethod::cholesky);
    if (profile.symmetric) methods.push_back(SolveMethod::ldlt);
    methods.push_back(SolveMethod::lu);
  }
  methods.push_back(SolveMethod::qr);  // for the rare matrix on which LU's entries grow without bound
  return methods;
}

void require_structure(SolveMethod method, Bandwidth band) {
  const auto [narrower, wider] = std::minmax(band.lower, band.upper);
  if ((method == SolveMethod::diagonal && wider > 0) || (method == SolveMethod::triangular && narrower > 0) ||
      (method == SolveMethod::tridiagonal && wider > 1)) {
    fail(ErrorCode::invalid_argument, "method is {}, but A has nonzeros {} below and {} above its diagonal",
         name_of(method, solve_method_names), band.lower, band.upper);
  }
}

/// Scaling the rows makes pivots comparable. Scaling the columns would change no pivot, and Cholesky has none to
/// choose.
Equilibrated factorize_band(const SquareMatrix& matrix, SolveMethod method) {
  const MatrixProfile& profile = matrix.profile();
  const bool may_be_definite = method == SolveMethod::banded && profile.symmetric && profile.positive_diagonal;
  // Merely filling in a wide band takes seconds, so the forecast comes first.
  const auto [lower, upper] = profile.band;
  require_dense_time("the banded factorization",
                     flops(matrix.size(), lower, may_be_definite ? lower : 2 * (lower + upper)), panel_speed);
  BandedMatrix A = matrix.as_banded();
  Scaling scaling = Scaling::none(A.size());
  try {
    if (may_be_definite) return {scaling, std::make_unique<BandedCholesky>(A)};
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite) throw;
  }
  SparseMatrix entries = A.to_sparse();
  scaling.rows = unit_scales(row_maxima(entries));
  A = BandedMatrix(scaled(std::move(entries), scaling.rows, {}));
  return {std::move(scaling), method == SolveMethod::banded ? std::make_unique<BandedLu>(A) : factorize_tridiagonal(A)};
}

Equilibrated factorize(const SquareMatrix& A, SolveMethod method, bool single_precision, const SolveOptions& options) {
  if (method == SolveMethod::diagonal) return {Scaling::none(A.size()), diagonal_factorization(A.diagonal())};
  if (method == SolveMethod::tridiagonal || method == SolveMethod::banded) return factorize_band(A, method);
  return A.factorize(method, single_precision, options);
}

}  // namespace

SolveReport solve_directly(const SquareMatrix& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                           Stopwatch clock) {
  require_structure(options.method, A.profile().band);
  const bool mixed = options.mixed_precision && A.favours_single_precision(B.cols());
  std::vector<Attempt> attempts;
  const auto add = [&](SolveMethod method, bool single_precision, bool is_suspect) {
    attempts.push_back(
        {.name = name_of(method, solve_method_names),
         .factorize = [&, method, single_precision] { return factorize(A, method, single_precision, options); },
         .is_suspect = is_suspect,
         .single_precision = single_precision});
  };
  for (const SolveMethod method : methods_for(A, options)) {
    const bool cubic = method == SolveMethod::cholesky || method == SolveMethod::ldlt || method == SolveMethod::lu;
    if (mixed && cubic) add(method, true, true);
    // Sparse LDL^T may replace pivots, so even when it is named, LU stands behind it.
    add(method, false, method == SolveMethod::ldlt);
  }
  if (options.method == SolveMethod::ldlt) add(SolveMethod::lu, false, false);
  SolveReport report = solve_by_attempts(A, attempts, B, X, options, clock);
  if (options.method == SolveMethod::ldlt && report.method != "ldlt")
    report.warnings.emplace_back("refinement after ldlt failed, so lu solved");
  return report;
}

}  // namespace orthant
