#include "linear/direct.hpp"

#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/norm_estimate.hpp"
#include "core/random.hpp"
#include "dense/entries.hpp"
#include "linear/refinement.hpp"

namespace orthant {
namespace {

/// Whether a later attempt could succeed where this one threw.
bool may_fall_back(const Error& error, const Attempt& attempt) {
  return error.code() == ErrorCode::not_positive_definite || error.code() == ErrorCode::non_finite ||
         (error.code() == ErrorCode::singular && attempt.is_suspect);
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
double forward_error_bound(const CheckedMatrix& A, const Equilibrated& factor, ConstMatrixView B,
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
void assess_conditioning(const CheckedMatrix& A, const Equilibrated& factor, ConstMatrixView B, const Refined& answer,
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

  if (report.converged() && report.relative_residual > largest_credible_residual) {
    report.status = Status::inaccurate;
    report.warnings.emplace_back("A x does not reproduce b; least squares gives the nearest that it can come");
  }
}

SolveReport describe(const CheckedMatrix& A, ConstMatrixView B, const Refined& answer, const IterationLoop& loop) {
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
    report.warnings.emplace_back(
        "x overflowed: A is singular or too small beside b; rescale them, or use least_squares");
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

/// The start, or zero: what stands for the answer until a factorization has given one.
Matrix starting_point(ConstMatrixView B, const SolveOptions& options) {
  return options.start.empty() ? Matrix(B.rows(), B.cols())
                               : Matrix(ConstMatrixView(options.start.data(), B.rows(), B.cols()));
}

Candidate without_factor(const CheckedMatrix& A, ConstMatrixView B, Matrix start, const IterationLoop& loop) {
  Refined answer{.X = std::move(start), .residual = copy_of(B), .errors = {}};
  A.subtract_product(answer.X, answer.residual);
  SolveReport report = describe(A, B, answer, loop);
  loop.report_interruption(report);
  return {.X = std::move(answer.X), .report = std::move(report), .final = true};
}

std::optional<Candidate> try_attempt(const CheckedMatrix& A, ConstMatrixView B, const Attempt& attempt,
                                     const SolveOptions& options, Stopwatch clock) {
  constexpr Index default_refinements = 20;
  IterationLoop loop(Controls::from(options, default_backward_error, default_refinements), clock);
  std::unique_ptr<const Equilibrated> made;
  const Matrix shown = loop.is_watched() ? starting_point(B, options) : Matrix();
  const auto factorize = [&] { made = std::make_unique<Equilibrated>(attempt.factorize()); };
  if (loop.interruptibly(factorize, shown.empty() ? ConstVectorView() : shown.column(0))) {
    Candidate unsolved = without_factor(A, B, starting_point(B, options), loop);
    unsolved.report.method = attempt.name;
    return unsolved;
  }
  const Equilibrated& factor = *made;
  Refined answer = solve_and_refine(A, factor, attempt.is_suspect ? with_probe(B, factor.scaling()).view() : B, loop);

  const bool interrupted = is_interruption(loop.limit_reached());
  if (attempt.is_suspect && !interrupted && kernels::norm_inf(answer.errors) > attempt.rounding) return std::nullopt;

  SolveReport report = describe(A, B, answer, loop);
  const bool at_rounding_level = report.backward_error <= 8 * epsilon;
  const bool final = report.converged() || interrupted || at_rounding_level;
  report.method = attempt.name;
  report.ordering = factor.ordering();
  report.mixed_precision = attempt.single_precision;
  // Without the condition estimate a small backward error does not earn `converged`.
  const auto assess = [&] { assess_conditioning(A, factor, B, answer, report); };
  if (report.status != Status::non_finite && loop.interruptibly(assess)) loop.report_interruption(report);
  return Candidate{.X = std::move(answer.X), .report = std::move(report), .final = final};
}

}  // namespace

SolveReport solve_by_attempts(const CheckedMatrix& A, const std::vector<Attempt>& attempts, ConstMatrixView B,
                              MatrixView X, const SolveOptions& options, Stopwatch clock) {
  std::optional<Candidate> best;
  for (const Attempt& attempt : attempts) {
    try {
      std::optional<Candidate> candidate = try_attempt(A, B, attempt, options, clock);
      if (candidate && best && is_interruption(candidate->report.status) &&
          best->report.backward_error < candidate->report.backward_error) {
        best->report.status = candidate->report.status;
        break;
      }
      if (candidate && (!best || candidate->final || candidate->report.backward_error < best->report.backward_error)) {
        best = std::move(candidate);
      }
      if (best && best->final) break;
    } catch (const Error& error) {
      const bool is_last = &attempt == &attempts.back();
      if (!best && (is_last || !may_fall_back(error, attempt))) throw;
    }
  }
  if (!best) fail(ErrorCode::internal, "no factorization gave an answer");
  copy_entries(best->X.block(0, 0, X.rows(), X.cols()), X);
  return std::move(best->report);
}

}  // namespace orthant
