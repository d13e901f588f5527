#include "linear/krylov_plan.hpp"

#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "linear/direct.hpp"
#include "linear/tables.hpp"

namespace orthant {
namespace {

constexpr double default_relative_residual = 1e-8;

std::vector<SolveMethod> methods_for(const MatrixTraits& traits, const SolveOptions& options) {
  if (options.method != SolveMethod::automatic) return {options.method};
  const bool keeps_symmetry =
      options.preconditioner != Preconditioner::ilu0 && options.preconditioner != Preconditioner::ilut;
  if (!traits.symmetric || !keeps_symmetry) return {SolveMethod::gmres, SolveMethod::bicgstab};
  if (traits.signs == DiagonalSigns::positive || traits.signs == DiagonalSigns::unknown)
    return {SolveMethod::cg, SolveMethod::minres, SolveMethod::gmres};
  return {SolveMethod::minres, SolveMethod::gmres};
}

void add_column(SolveReport& report, const KrylovOutcome& outcome) {
  report.backward_error = std::max(report.backward_error, outcome.backward_error);
  report.relative_residual = max_or_nan(report.relative_residual, outcome.relative_residual);
  if (!report.converged()) return;
  report.status = outcome.ending.status;
  if (!outcome.ending.reason.empty()) report.warnings.emplace_back(outcome.ending.reason);
}

}  // namespace

DiagonalSigns signs_of(ConstVectorView diagonal, Team team) {
  if (!team.any(std::any_of(diagonal.begin(), diagonal.end(), [](double entry) { return !(entry > 0); })))
    return DiagonalSigns::positive;
  return team.any(std::find(diagonal.begin(), diagonal.end(), 0.0) != diagonal.end()) ? DiagonalSigns::some_zero
                                                                                      : DiagonalSigns::nonzero;
}

bool asks_to_iterate(const SolveOptions& options) {
  const bool has_preconditioner = options.preconditioner != Preconditioner::automatic || options.custom_preconditioner;
  if (options.method == SolveMethod::automatic) return has_preconditioner;
  if (is_iterative(options.method)) return true;
  if (options.custom_preconditioner || (has_preconditioner && options.preconditioner != Preconditioner::none)) {
    fail(ErrorCode::invalid_argument, "method is {}, a factorization, which takes no preconditioner",
         name_of(options.method, solve_method_names));
  }
  return false;
}

Preconditioner preconditioner_for(const MatrixTraits& traits, SolveMethod method, const SolveOptions& options) {
  constexpr Index worth_multigrid = 20000;
  if (options.preconditioner != Preconditioner::automatic) return options.preconditioner;
  if (traits.signs == DiagonalSigns::unknown) return Preconditioner::none;
  if (!needs_symmetry(method) && traits.is_sparse)
    return traits.signs == DiagonalSigns::some_zero ? Preconditioner::ilut : Preconditioner::ilu0;
  if (traits.signs == DiagonalSigns::some_zero) return Preconditioner::none;
  const bool suits_multigrid = method == SolveMethod::cg && traits.signs == DiagonalSigns::positive && traits.is_sparse;
  return suits_multigrid && traits.rows >= worth_multigrid ? Preconditioner::amg : Preconditioner::jacobi;
}

void require_preconditioner_for(Index rows, const SolveOptions& options) {
  const std::optional<LinearOperator>& custom = options.custom_preconditioner;
  if (!custom) return;
  require_match("custom_preconditioner", custom->rows(), "rows", "A", rows, "rows");
  require_square("custom_preconditioner", custom->rows(), custom->cols());
}

SolveReport run_on_columns(KrylovMethod& method, const KrylovSystem& system, ConstMatrixView B, MatrixView X,
                           const SolveOptions& options, Stopwatch clock) {
  const Index n = B.rows();
  Controls controls =
      Controls::from(options, system.by_backward_error ? default_backward_error : default_relative_residual,
                     std::max<Index>(1000, 10 * system.team.count(n)));
  SolveReport report;
  report.status = Status::converged;
  for (Index j = 0; j < B.cols(); ++j) {
    const VectorView x = X.column(j);
    options.start.empty() ? kernels::fill(x, 0) : kernels::copy(options.start.segment(j * n, n), x);
    if (report.status == Status::stopped) controls.max_iterations = 0;
    IterationLoop loop(controls, clock);
    WorkspaceLease memory(options.workspace);
    add_column(report, run_krylov(method, system, B.column(j), x, loop, memory));
    report.iterations = std::max(report.iterations, loop.iterations());
  }
  // A huge x makes the backward error small even where A x = b has no solution.
  if (system.by_backward_error && report.converged() && report.relative_residual > largest_credible_residual &&
      report.backward_error <= default_backward_error) {
    report.status = Status::inaccurate;
    report.warnings.emplace_back(
        "A is singular to working precision, and A x does not reproduce b; least_squares gives the nearest fit");
  }
  return report;
}

SolveReport run_methods(const MatrixTraits& traits, const SolveOptions& options, MatrixView X,
                        FunctionRef<SolveReport(SolveMethod, MatrixView)> run) {
  const std::vector<SolveMethod> methods = methods_for(traits, options);
  SolveReport best = run(methods.front(), X);
  std::vector<std::string> failures;
  for (std::size_t next = 1; next < methods.size() && best.status == Status::stalled; ++next) {
    auto other_x = Matrix::uninitialized(X.rows(), X.cols());
    SolveReport other = run(methods[next], other_x);
    if (other.converged() || other.relative_residual < best.relative_residual) {
      std::swap(best, other);
      copy_entries(other_x, X);
    }
    failures.push_back(describe_failure(other));
    if (is_interruption(other.status)) best.status = other.status;
  }
  best.warnings.insert(best.warnings.begin(), failures.begin(), failures.end());
  return best;
}

bool IterationTrial::is_final(const SolveOptions& options) const {
  if (!report) return false;
  const Status status = report->status;
  return status == Status::converged || is_interruption(status) ||
         (options.max_iterations && status == Status::iteration_limit);
}

IterationTrial try_iterating(FunctionRef<SolveReport()> iterate) {
  try {
    SolveReport report = iterate();
    std::string failure = describe_failure(report);
    return {.report = std::move(report), .failure = std::move(failure)};
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular && error.code() != ErrorCode::non_finite) throw;
    return {.report = std::nullopt, .failure = std::string("an iteration was tried: ") + error.what()};
  }
}

}  // namespace orthant
