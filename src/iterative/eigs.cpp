// Which route `eigs` takes, and the factorizations for shift-and-invert.
#include "orthant/iterative/eigs.hpp"

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "dense/routine.hpp"
#include "iterative/krylov.hpp"
#include "iterative/spectral/balance.hpp"
#include "iterative/spectral/eigensolver.hpp"
#include "iterative/spectral/unsymmetric.hpp"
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

Eigenpairs solve_once(const SparseMatrix& A, bool symmetric, const EigsOptions& options, Stopwatch clock) {
  Vector sums = row_sums(A);
  const double norm = kernels::norm_inf(sums);
  Eigensolver solver(as_operator(A), symmetric, std::move(sums), options, clock);
  return solver.solve_by([&] { return route(solver, A, symmetric, norm, options); });
}

Eigenpairs solve_once(ConstMatrixView A, bool symmetric, const EigsOptions& options, Stopwatch clock) {
  Vector sums = row_sums(A);
  const double norm = kernels::norm_inf(sums);
  Eigensolver solver(as_operator(A), symmetric, std::move(sums), options, clock);
  return solver.solve_by([&] { return route(solver, A, norm, options); });
}

Eigenpairs solve_once(const LinearOperator& A, bool symmetric, const EigsOptions& options, Stopwatch clock) {
  Eigensolver solver(A, symmetric, {}, options, clock);
  return solver.solve_by([&] {
    if (solver.is_small()) return solver.solve_whole();
    return options.shifted_inverse ? solver.solve_inverted(*options.shifted_inverse) : solver.solve_plain();
  });
}

SparseMatrix transposed(const SparseMatrix& A) { return transpose(A); }
Matrix transposed(ConstMatrixView A) { return transpose(A); }
LinearOperator transposed(const LinearOperator& A) {
  return {A.cols(), A.rows(), [A](ConstVectorView x, VectorView y) { A.apply(x, y, Transpose::yes); }};
}

/// What is known of an unsymmetric matrix beside its products.
struct Traits {
  double norm;
  double product_flops;
  bool is_symmetric = false;
  bool is_balanced = false;
  ConstVectorView isolated_values{};
};

Eigenpairs solve_checked(const auto& A, const LinearOperator& action, const Traits& traits, const EigsOptions& options,
                         Stopwatch clock) {
  const auto solve = [&](Transpose side, EigsOptions chosen) {
    if (side == Transpose::no) return solve_once(A, false, chosen, clock);
    if (options.shifted_inverse) chosen.shifted_inverse = transposed(*options.shifted_inverse);
    return solve_once(transposed(A), false, chosen, clock);
  };
  const bool has_left_pairs = options.shifted_inverse
                                  ? options.shifted_inverse->has_transpose() && action.has_transpose()
                                  : action.has_transpose();
  return spectral::checked_pairs({.A = action,
                                  .solve = solve,
                                  .has_left_pairs = has_left_pairs,
                                  .norm = traits.norm,
                                  .product_flops = traits.product_flops,
                                  .is_symmetric = traits.is_symmetric,
                                  .isolated_values = traits.isolated_values},
                                 options, clock, traits.is_balanced);
}

/// A product with a sparse row or a vector's entry takes about as long as this many flops of a dense routine.
constexpr double flops_like_an_entry = 4;

/// `given` is A in the caller's form, which serves if balancing changes nothing.
Eigenpairs solve_balanced(const SparseMatrix& A, const auto& given, EigsOptions options, Stopwatch clock) {
  spectral::Balance balance;
  IterationLoop set_up(Controls::limits_of(options), clock);
  // The caller's inverse is that of A itself.
  if (!options.shifted_inverse && set_up.interruptibly([&] { balance = spectral::find_balance(A); }))
    return Eigensolver(as_operator(A), false, {}, options, clock).interrupted_by(set_up);
  const auto traits_of = [&](const SparseMatrix& B) {
    const double norm = infinity_norm(B);
    // Logarithms in the hundreds leave the entries this far from exact.
    const bool is_symmetric = infinity_norm(B - transpose(B)) <= spectral::rounding_level(norm);
    return Traits{.norm = norm,
                  .product_flops = flops_like_an_entry * static_cast<double>(B.nonzeros() + 2 * B.rows()),
                  .is_symmetric = is_symmetric,
                  .is_balanced = !balance.logarithms.empty(),
                  .isolated_values = balance.isolated_values};
  };
  if (balance.logarithms.empty()) return solve_checked(given, as_operator(given), traits_of(A), options, clock);

  const SparseMatrix B = spectral::balanced(A, balance.logarithms);
  Vector start(options.start);
  spectral::apply_scaling(balance.logarithms, -1, start, {});
  options.start = start;
  Eigenpairs pairs = solve_checked(B, as_operator(B), traits_of(B), options, clock);
  spectral::undo_balance(A, balance.logarithms, options, clock, pairs);
  return pairs;
}

Eigenpairs find_pairs(const SparseMatrix& A, const EigsOptions& options, Stopwatch clock) {
  require_finite("A", A);
  if (check_request(A.rows(), !find_asymmetry(A), options)) return solve_once(A, true, options, clock);
  return solve_balanced(A, A, options, clock);
}

Eigenpairs find_pairs(ConstMatrixView A, const EigsOptions& options, Stopwatch clock) {
  // Balancing works on several sparse copies, each half as large again as a full matrix.
  constexpr Index most_balanced_entries = Index{1} << 23U;
  const double norm = checked_one_norm("A", A);
  if (check_request(A.rows(), !find_asymmetry(A), options)) return solve_once(A, true, options, clock);
  Index entries = 0;
  for (Index j = 0; j < A.cols(); ++j) entries += A.rows() - std::count(A.column(j).begin(), A.column(j).end(), 0.0);
  if (entries <= most_balanced_entries) return solve_balanced(SparseMatrix::from_dense(A), A, options, clock);
  return solve_checked(A, as_operator(A), {.norm = norm, .product_flops = 2 * flops(A.rows(), A.cols())}, options,
                       clock);
}

Eigenpairs find_pairs(const LinearOperator& A, const EigsOptions& options, Stopwatch clock) {
  constexpr double assumed_entries_per_row = 25;
  if (options.shift && !options.shifted_inverse) {
    fail(ErrorCode::invalid_argument, "shift is set, but an operator cannot be factorized; pass a shifted_inverse");
  }
  if (check_request(A.rows(), seems_symmetric(A), options)) return solve_once(A, true, options, clock);
  const double product_flops = flops_like_an_entry * assumed_entries_per_row * static_cast<double>(A.rows());
  Eigenpairs pairs = solve_checked(A, A, {.norm = 0, .product_flops = product_flops}, options, clock);
  if (pairs.report.status != Status::inaccurate || pairs.report.method != "dense") return pairs;
  // Its entries can be had, and so it can be balanced.
  const Matrix entries = apply_to_columns(A, Matrix::identity(A.rows()));
  return find_pairs(entries.view(), options, clock);
}

template <class Operand>
Eigenpairs timed(const Operand& A, const EigsOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  require_square("A", A.rows(), A.cols());
  Eigenpairs pairs = find_pairs(A, options, clock);
  if (pairs.imaginary_parts.empty()) pairs.report.error_bounds = pairs.residuals;
  pairs.report.seconds = clock.seconds();
  explain(pairs.report);
  return pairs;
}

}  // namespace

Eigenpairs eigs(const SparseMatrix& A, const EigsOptions& options) { return timed(A, options); }
Eigenpairs eigs(ConstMatrixView A, const EigsOptions& options) { return timed(A, options); }
Eigenpairs eigs(const LinearOperator& A, const EigsOptions& options) { return timed(A, options); }

}  // namespace orthant
