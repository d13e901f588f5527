#include "linear/direct.hpp"

#include <vector>

#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/norm_estimate.hpp"
#include "core/random.hpp"
#include "dense/entries.hpp"
#include "linear/refinement.hpp"
#include "linear/tables.hpp"
#include "linear/triangular.hpp"

namespace orthant {
namespace {

std::vector<SolveMethod> methods_for(const MatrixProfile& profile) {
  if (profile.band.lower == 0 && profile.band.upper == 0) return {SolveMethod::diagonal};
  if (profile.band.lower == 0 || profile.band.upper == 0) return {SolveMethod::triangular};
  std::vector<SolveMethod> methods;
  if (profile.symmetric && profile.positive_diagonal) methods.push_back(SolveMethod::cholesky);
  if (profile.symmetric) methods.push_back(SolveMethod::ldlt);
  methods.push_back(SolveMethod::lu);
  methods.push_back(SolveMethod::qr);  // for the rare matrix on which LU's entries grow without bound
  return methods;
}

void require_structure(SolveMethod method, Bandwidth band) {
  const bool fits = (method != SolveMethod::diagonal || std::max(band.lower, band.upper) == 0) &&
                    (method != SolveMethod::triangular || std::min(band.lower, band.upper) == 0);
  if (!fits) {
    fail(ErrorCode::invalid_argument, "method is {}, but A has nonzeros {} below and {} above its diagonal",
         name_of(method, solve_method_names), band.lower, band.upper);
  }
}

std::vector<Attempt> plan(const SquareMatrix& A, Index right_sides, const SolveOptions& options) {
  require_structure(options.method, A.profile().band);
  const bool mixed = options.mixed_precision && A.favours_single_precision(right_sides);
  std::vector<Attempt> attempts;
  for (const SolveMethod method :
       options.method == SolveMethod::automatic ? methods_for(A.profile()) : std::vector{options.method}) {
    const bool cubic = method == SolveMethod::cholesky || method == SolveMethod::ldlt || method == SolveMethod::lu;
    if (mixed && cubic) attempts.push_back({.method = method, .single_precision = true});
    attempts.push_back({.method = method});
  }
  return attempts;
}

/// Whether a later attempt could succeed where this one threw.
bool may_fall_back(const Error& error, Attempt attempt) {
  if (error.code() == ErrorCode::not_positive_definite || error.code() == ErrorCode::non_finite) return true;
  if (error.code() == ErrorCode::unsupported) return true;
  return error.code() == ErrorCode::singular && (attempt.single_precision || attempt.method == SolveMethod::ldlt);
}

/// B and one random column. A lucky b can be refined with a factor that is too crude for A, and the condition
/// estimate would then be wrong; a random one cannot.
Matrix with_probe(ConstMatrixView B, const Scaling& scaling) {
  Matrix extended(B.rows(), B.cols() + 1);
  copy_entries(B, extended.block(0, 0, B.rows(), B.cols()));
  Random random(1);
  for (Index i = 0; i < B.rows(); ++i) extended(i, B.cols()) = random.uniform(-1, 1) / scaling.rows[i];
  return extended;
}

/// An estimate of | |A^-1| (|r| + epsilon (|A| |x| + |b|)) |_inf / |x|_inf over all columns, which bounds the relative
/// error of x (Arioli, Demmel and Duff). Unlike the condition number, it is not inflated by the scale of the rows.
double forward_error_bound(const SquareMatrix& A, const Equilibrated& factor, ConstMatrixView B,
                           const Refined& answer) {
  Vector x_shape(A.size());
  Vector weights(A.size());
  for (Index j = 0; j < B.cols(); ++j) {
    const double x_norm = kernels::norm_inf(answer.X.column(j));
    for (Index i = 0; i < A.size() && x_norm > 0; ++i) {
      x_shape[i] = std::max(x_shape[i], std::abs(answer.X(i, j)) / x_norm);
      weights[i] = std::max(weights[i], (std::abs(answer.residual(i, j)) + epsilon * std::abs(B(i, j))) / x_norm);
    }
  }
  kernels::axpy(epsilon, A.magnitude_product(x_shape), weights);
  const auto weigh = [&](MatrixView Y) {
    for (Index j = 0; j < Y.cols(); ++j) kernels::multiply(weights, Y.column(j), Y.column(j));
  };
  return estimate_one_norm<double>(A.size(), [&](MatrixView Y, Transpose transpose) {
    if (transpose != Transpose::no) weigh(Y);
    factor.solve_in_place(Y, transpose == Transpose::no ? Transpose::yes : Transpose::no);
    if (transpose == Transpose::no) weigh(Y);
  });
}

/// Adds the condition estimate, and what follows when A is singular to working precision.
void assess_conditioning(const SquareMatrix& A, const Equilibrated& factor, ConstMatrixView B, const Refined& answer,
                         SolveReport& report) {
  const auto inverse = [&](MatrixView Y, Transpose transpose) { factor.solve_in_place(Y, transpose); };
  const double condition = estimate_condition<double>(A.size(), A.profile().one_norm, inverse);
  report.condition_estimate = condition;
  constexpr double no_digit = 0.1;
  if (condition * std::max(report.backward_error, epsilon) < no_digit / 100) return;
  if (forward_error_bound(A, factor, B, answer) < no_digit) return;

  report.warnings.push_back(fmt::format(
      "A is singular to working precision (condition about {:.1e}): no digit of x can be trusted", condition));
  // A huge x makes the backward error small even where A x = b has no solution.
  constexpr double largest_credible_residual = 1e-3;
  if (report.converged() && report.relative_residual > largest_credible_residual) {
    report.status = Status::inaccurate;
    report.warnings.emplace_back("A x does not reproduce b; least squares gives the nearest that it can come");
  }
}

SolveReport describe(const SquareMatrix& A, ConstMatrixView B, const Refined& answer, const IterationLoop& loop) {
  SolveReport report;
  report.iterations = loop.iterations();
  for (Index j = 0; j < B.cols(); ++j) {
    const ConstVectorView r = answer.residual.column(j);
    const double r_norm = kernels::norm2(r);
    report.backward_error = std::max(report.backward_error, backward_error(A, r, answer.X.column(j), B.column(j)));
    report.relative_residual =
        max_or_nan(report.relative_residual, r_norm == 0 ? 0 : r_norm / kernels::norm2(B.column(j)));
  }
  if (report.backward_error <= loop.tolerance()) {
    report.status = Status::converged;
  } else if (report.backward_error == infinity) {
    report.status = Status::non_finite;
    report.warnings.emplace_back("x overflowed: A is singular or too small beside b");
  } else {
    report.status = loop.limit_reached().value_or(Status::inaccurate);
  }
  return report;
}

struct Candidate {
  Matrix X;
  SolveReport report;
  bool final;  ///< No other factorization would do better.
};

std::optional<Candidate> try_attempt(const SquareMatrix& A, ConstMatrixView B, Attempt attempt,
                                     const SolveOptions& options, Stopwatch clock) {
  constexpr Index default_refinements = 20;
  const Equilibrated factor = attempt.method == SolveMethod::diagonal
                                  ? Equilibrated(Scaling::none(A.size()), diagonal_factorization(A.diagonal()))
                                  : A.factorize(attempt, options);
  IterationLoop loop(Controls::from(options, default_backward_error, default_refinements), clock);
  Refined answer =
      solve_and_refine(A, factor, attempt.single_precision ? with_probe(B, factor.scaling()).view() : B, loop);

  const bool interrupted = loop.limit_reached() == Status::stopped || loop.limit_reached() == Status::time_limit;
  if (attempt.single_precision && !interrupted && kernels::norm_inf(answer.errors) > 8 * epsilon) return std::nullopt;

  SolveReport report = describe(A, B, answer, loop);
  const bool at_rounding_level = report.backward_error <= 8 * epsilon;
  const bool final = report.converged() || interrupted || at_rounding_level;
  report.method = name_of(attempt.method, solve_method_names);
  report.ordering = factor.ordering();
  report.mixed_precision = attempt.single_precision;
  if (report.status != Status::non_finite) assess_conditioning(A, factor, B, answer, report);
  return Candidate{.X = std::move(answer.X), .report = std::move(report), .final = final};
}

}  // namespace

SolveReport solve_directly(const SquareMatrix& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                           Stopwatch clock) {
  const std::vector<Attempt> attempts = plan(A, B.cols(), options);
  std::optional<Candidate> best;
  for (const Attempt& attempt : attempts) {
    try {
      std::optional<Candidate> candidate = try_attempt(A, B, attempt, options, clock);
      if (candidate && (!best || candidate->final || candidate->report.backward_error < best->report.backward_error)) {
        best = std::move(candidate);
      }
      if (best && best->final) break;
    } catch (const Error& error) {
      const bool is_last = &attempt == &attempts.back();
      if (!best && (is_last || !may_fall_back(error, attempt))) throw;
    }
  }
  // The last attempt is in double precision, so it either threw or gave a candidate.
  copy_entries(best.value().X.block(0, 0, X.rows(), X.cols()), X);
  return std::move(best.value().report);
}

}  // namespace orthant
