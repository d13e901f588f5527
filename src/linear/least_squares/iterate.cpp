#include "linear/least_squares/iterate.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "iterative/golub_kahan.hpp"
#include "linear/tables.hpp"

namespace orthant::lsq {
namespace {

LinearOperator with_weights(const LinearOperator& A, ConstVectorView roots, VectorView scratch) {
  const auto forward = [A, roots](ConstVectorView x, VectorView y) {
    A.apply(x, y);
    kernels::multiply(roots, y, y);
  };
  const auto backward = [A, roots, scratch](ConstVectorView y, VectorView x) {
    kernels::multiply(roots, y, scratch);
    A.apply(scratch, x, Transpose::yes);
  };
  return {A.rows(), A.cols(), forward, backward};
}

}  // namespace

Finished iterate(const Problem& problem, const LinearOperator& A, const LeastSquaresOptions& options, Stopwatch clock) {
  if (!A.has_transpose()) fail(ErrorCode::invalid_argument, "least squares needs the operator's apply_transposed");
  const Index n = A.cols();
  const Matrix B = problem.weighted(problem.right_sides());
  require_start(options.start, n * B.cols());
  WorkspaceLease memory(options.workspace);
  const bool has_weights = !problem.weights().empty();
  const LinearOperator weighted = has_weights ? with_weights(A, problem.root_weights(), memory.vector(A.rows())) : A;
  const LeastSquaresMethod method =
      options.method == LeastSquaresMethod::lsqr ? options.method : LeastSquaresMethod::lsmr;
  GolubKahanSolver solver(weighted, std::sqrt(problem.scaled_lambda(options.lambda)), memory);

  Finished finished{.X = Matrix(n, B.cols()), .report = {}};
  finished.report.status = Status::converged;
  finished.report.method = name_of(method, least_squares_method_names);
  for (Index j = 0; j < B.cols(); ++j) {
    const VectorView x = finished.X.column(j);
    if (!options.start.empty()) kernels::copy(options.start.segment(j * n, n), x);
    problem.scale_solution(x, j);

    // The monitor sees x in the caller's scale.
    Controls controls = Controls::from(options, 1e-8, std::max<Index>(1000, 20 * std::min(A.rows(), n)));
    Vector shown(options.monitor ? n : 0);
    const auto show = [&](Progress state) {
      kernels::copy(state.x, shown);
      problem.unscale_solution(shown, j);
      state.x = shown;
      return options.monitor(state);
    };
    if (options.monitor) controls.monitor = show;
    if (finished.report.status == Status::stopped) controls.max_iterations = 0;
    IterationLoop loop(std::move(controls), clock);
    const GolubKahanOutcome outcome =
        solver.solve(method == LeastSquaresMethod::lsqr ? run_lsqr : run_lsmr, B.column(j), x, loop);
    problem.unscale_solution(x, j);

    LeastSquaresReport report;
    report.status = find_non_finite(x) < 0 ? outcome.ending.status : Status::non_finite;
    report.method = finished.report.method;
    report.iterations = loop.iterations();
    report.backward_error = outcome.backward_error;
    report.residual_norm = problem.unscaled_residual(outcome.residual_norm, j);
    report.angle = outcome.angle;
    if (!outcome.ending.reason.empty()) report.warnings.emplace_back(outcome.ending.reason);
    merge_into(finished.report, report);
  }
  return finished;
}

}  // namespace orthant::lsq
