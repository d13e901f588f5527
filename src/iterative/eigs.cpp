// Which route `eigs` takes, and the factorizations for shift-and-invert.
#include "orthant/iterative/eigs.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "iterative/krylov.hpp"
#include "iterative/spectral/eigensolver.hpp"
#include "iterative/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "sparse/fill_forecast.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

using spectral::Eigensolver;
using FactorPointer = std::unique_ptr<Factorization>;

Vector row_sums(ConstMatrixView A) {
  Vector sums(A.rows());
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) sums[i] += std::abs(A(i, j));
  }
  return sums;
}

/// Checks the request, and returns whether to treat A as symmetric.
bool check_request(Index size, bool is_symmetric, const EigsOptions& options) {
  if (options.count > size)
    fail(ErrorCode::invalid_argument, "count is {}, but A has only {} eigenvalues", options.count, size);
  require_start(options.start, size);
  if (const auto& inverse = options.shifted_inverse) {
    if (!options.shift) fail(ErrorCode::invalid_argument, "shifted_inverse is set, but shift is not");
    require_match("shifted_inverse", inverse->rows(), "rows", "A", size, "rows");
    require_square("shifted_inverse", inverse->rows(), inverse->cols());
  }
  if (options.method == EigenMethod::lanczos && !is_symmetric) {
    fail(ErrorCode::not_symmetric, "method is lanczos, but A is not symmetric; use krylov_schur");
  }
  return is_symmetric && options.method != EigenMethod::krylov_schur;
}

/// A shift on or next to an eigenvalue makes that one drown the others in the inverse. It is then moved down, by
/// far less than the distance to the farthest wanted value.
Eigenpairs near_shift(Eigensolver& solver, double shift, double norm, FunctionRef<FactorPointer(double)> factorize) {
  const auto attempt = [&](double pole) {
    const FactorPointer factor = factorize(pole);
    return solver.solve_inverted(inverse_operator(*factor));
  };
  Eigenpairs pairs;
  try {
    pairs = attempt(shift);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular && error.code() != ErrorCode::not_positive_definite) throw;
    pairs = attempt(shift - 1e-12 * (norm > 0 ? norm : 1));
  }
  if (pairs.report.status != Status::inaccurate) return pairs;
  const Index last = pairs.values.size() - 1;
  const double reach =
      std::hypot(pairs.values[last] - shift, pairs.imaginary_parts.empty() ? 0 : pairs.imaginary_parts[last]);
  return attempt(shift - std::max(1e-5 * reach, 1e-12 * norm));
}

FactorPointer factorize_shifted(const SparseMatrix& A, double shift, std::optional<SymmetricKind> kind) {
  const SparseMatrix shifted = add(1, A, -shift, SparseMatrix::identity(A.rows()));
  if (!kind) return std::make_unique<SparseLu>(shifted);
  return std::make_unique<SparseLdlt>(shifted, SparseLdltOptions{.triangle = Triangle::lower, .kind = *kind});
}

/// The smallest eigenvalues of a positive semidefinite matrix are those nearest to zero.
std::optional<Eigenpairs> smallest_by_inverse(Eigensolver& solver, const SparseMatrix& A, double norm) {
  constexpr double affordable_flops_per_entry = 2e4;
  if (exceeds_flops(A, affordable_flops_per_entry * static_cast<double>(A.nonzeros()) + 1e9)) return std::nullopt;
  try {
    return near_shift(solver, 0, norm,
                      [&](double pole) { return factorize_shifted(A, pole, SymmetricKind::positive_definite); });
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite) throw;
    return std::nullopt;
  }
}

Eigenpairs route(Eigensolver& solver, const SparseMatrix& A, bool symmetric, double norm, const EigsOptions& options) {
  if (solver.is_small()) return solver.solve_whole();
  if (options.shifted_inverse) return solver.solve_inverted(*options.shifted_inverse);
  if (options.shift) {
    const auto kind = symmetric ? std::optional(SymmetricKind::automatic) : std::nullopt;
    return near_shift(solver, *options.shift, norm, [&](double pole) { return factorize_shifted(A, pole, kind); });
  }
  if (!symmetric || !options.accelerate || options.which == Which::magnitude) return solver.solve_plain();
  if (options.which == Which::smallest) {
    if (auto pairs = smallest_by_inverse(solver, A, norm)) return std::move(*pairs);
  }
  constexpr Index cheap_row = 40;
  return A.nonzeros() <= cheap_row * A.rows() ? solver.solve_filtered(A) : solver.solve_plain();
}

Eigenpairs route(Eigensolver& solver, ConstMatrixView A, double norm, const EigsOptions& options) {
  if (solver.is_small()) return solver.solve_whole();
  if (options.shifted_inverse) return solver.solve_inverted(*options.shifted_inverse);
  if (!options.shift) return solver.solve_plain();
  return near_shift(solver, *options.shift, norm, [&](double pole) {
    Matrix shifted = copy_of(A);
    for (Index i = 0; i < A.rows(); ++i) shifted(i, i) -= pole;
    return std::make_unique<DenseLu<double>>(std::move(shifted));
  });
}

Eigenpairs find_pairs(const SparseMatrix& A, const EigsOptions& options, Stopwatch clock) {
  require_finite("A", A);
  Vector sums = row_sums(A);
  const double norm = kernels::norm_inf(sums);
  const bool symmetric = check_request(A.rows(), !find_asymmetry(A), options);
  Eigensolver solver(as_operator(A), symmetric, std::move(sums), options, clock);
  return solver.solve_by([&] { return route(solver, A, symmetric, norm, options); });
}

Eigenpairs find_pairs(ConstMatrixView A, const EigsOptions& options, Stopwatch clock) {
  const double norm = checked_one_norm("A", A);
  const bool symmetric = check_request(A.rows(), !find_asymmetry(A), options);
  Eigensolver solver(as_operator(A), symmetric, row_sums(A), options, clock);
  return solver.solve_by([&] { return route(solver, A, norm, options); });
}

Eigenpairs find_pairs(const LinearOperator& A, const EigsOptions& options, Stopwatch clock) {
  if (options.shift && !options.shifted_inverse) {
    fail(ErrorCode::invalid_argument, "shift is set, but an operator cannot be factorized; pass a shifted_inverse");
  }
  Eigensolver solver(A, check_request(A.rows(), seems_symmetric(A), options), {}, options, clock);
  return solver.solve_by([&] {
    if (solver.is_small()) return solver.solve_whole();
    return options.shifted_inverse ? solver.solve_inverted(*options.shifted_inverse) : solver.solve_plain();
  });
}

template <class Operand>
Eigenpairs timed(const Operand& A, const EigsOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  require_square("A", A.rows(), A.cols());
  Eigenpairs pairs = find_pairs(A, options, clock);
  pairs.report.seconds = clock.seconds();
  return pairs;
}

}  // namespace

Eigenpairs eigs(const SparseMatrix& A, const EigsOptions& options) { return timed(A, options); }
Eigenpairs eigs(ConstMatrixView A, const EigsOptions& options) { return timed(A, options); }
Eigenpairs eigs(const LinearOperator& A, const EigsOptions& options) { return timed(A, options); }

}  // namespace orthant
