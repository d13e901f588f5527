#include "orthant/linear/least_squares.hpp"

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "dense/rank_tolerance.hpp"
#include "linear/least_squares/in_team.hpp"
#include "linear/least_squares/iterate.hpp"
#include "linear/only_column.hpp"
#include "linear/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {
namespace {

using namespace lsq;

[[noreturn]] void reject_method(const LeastSquaresOptions& options, std::string_view reason) {
  fail(ErrorCode::invalid_argument, "method is {}, but {}", name_of(options.method, least_squares_method_names),
       reason);
}

/// What every entry point starts with.
struct Call {
  Stopwatch clock;
  ScopedThreads threads;
  IterationLoop set_up;

  explicit Call(const LeastSquaresOptions& options)
      : threads(options.threads), set_up(Controls::limits_of(options), clock) {
    validate(options);
    const bool by_svd = options.method == LeastSquaresMethod::automatic || options.method == LeastSquaresMethod::svd;
    if (truncates(options) && !by_svd) reject_method(options, "only svd truncates to a rank or rank_tolerance");
  }

  /// What `factorize` returns, or nothing if it is interrupted.
  template <class Factorize>
  [[nodiscard]] auto unless_interrupted(const Problem& problem, const Factorize& factorize) {
    std::unique_ptr<std::invoke_result_t<Factorize>> made;
    const Vector zeros(set_up.is_watched() ? problem.cols() : 0);
    static_cast<void>(set_up.interruptibly([&] { made.reset(new auto(factorize())); }, zeros));
    return made;
  }

  /// The answer x = 0, for a call that was interrupted before it had another.
  [[nodiscard]] Finished unsolved(const Problem& problem, const LeastSquaresOptions& options) const {
    const Matrix B = problem.weighted(problem.right_sides());
    Finished finished{.X = Matrix(problem.cols(), B.cols()), .report = {}};
    const bool is_named = options.method != LeastSquaresMethod::automatic;
    finished.report.method = name_of(is_named ? options.method : LeastSquaresMethod::qr, least_squares_method_names);
    finished.report.backward_error = 1;
    for (Index j = 0; j < B.cols(); ++j) {
      finished.report.residual_norm =
          std::max(finished.report.residual_norm, problem.unscaled_residual(kernels::norm2(B.column(j)), j));
    }
    set_up.report_interruption(finished.report);
    return finished;
  }

  [[nodiscard]] LeastSquaresReport timed(LeastSquaresReport report) const {
    report.seconds = clock.seconds();
    return report;
  }
};

Reduction reduce(const Problem& problem, double lambda, const LeastSquaresOptions& options) {
  if (!problem.team().is_alone()) {
    const bool by_svd = options.method == LeastSquaresMethod::svd || truncates(options);
    return by_svd ? reduce_by_svd(compress(problem, options), lambda, options)
                  : reduce_by_qr(compress(problem, options), lambda);
  }
  return problem.sparse() != nullptr ? reduce_sparse(problem, lambda, options) : reduce_dense(problem, lambda, options);
}

Finished solve_stored(const Problem& problem, const LeastSquaresOptions& options, Call& call) {
  const Stopwatch clock = call.clock;
  if (is_iterative(options.method)) {
    return iterate(problem, problem.sparse() != nullptr ? as_operator(*problem.sparse()) : as_operator(problem.dense()),
                   options, clock);
  }
  const double lambda = problem.scaled_lambda(options.lambda);
  const auto reduction = call.unless_interrupted(problem, [&] { return reduce(problem, lambda, options); });
  if (!reduction) return call.unsolved(problem, options);
  Finished finished = refine_and_check(problem, *reduction, lambda, options, clock);
  if (finished.report.status != Status::inaccurate || options.method != LeastSquaresMethod::automatic ||
      reduction->method != LeastSquaresMethod::normal) {
    return finished;
  }
  const auto by_qr = call.unless_interrupted(problem, [&] { return reduce_by_qr(compress_dense(problem), lambda); });
  if (by_qr) return refine_and_check(problem, *by_qr, lambda, options, clock);
  call.set_up.report_interruption(finished.report);
  return finished;
}

template <class Operand>
LeastSquaresBlockSolution solve_block(const Operand& A, ConstMatrixView B, const LeastSquaresOptions& options,
                                      Team team = {}) {
  Call call(options);
  const Problem problem(A, B, options, team);
  Finished finished;
  if constexpr (std::same_as<Operand, LinearOperator>) {
    const bool is_allowed =
        is_iterative(options.method) || (options.method == LeastSquaresMethod::automatic && !truncates(options));
    if (!is_allowed) reject_method(options, "an operator takes lsqr or lsmr, without truncation");
    finished = iterate(problem, A, options, call.clock);
  } else {
    finished = solve_stored(problem, options, call);
  }
  return {.x = std::move(finished.X), .report = call.timed(std::move(finished.report))};
}

template <class Operand>
TikhonovPath trace_path(const Operand& A, ConstVectorView b, ConstVectorView lambdas,
                        const LeastSquaresOptions& options) {
  Call call(options);
  if (options.method != LeastSquaresMethod::automatic && options.method != LeastSquaresMethod::svd) {
    reject_method(options, "a path comes from the svd");
  }
  const Problem problem(A, as_column(b), options);
  const auto filter = call.unless_interrupted(problem, [&] { return SvdFilter(compress(problem, options), options); });
  TikhonovPath path{.x = Matrix(A.cols(), lambdas.size()),
                    .residual_norms = Vector(lambdas.size()),
                    .solution_norms = Vector(lambdas.size()),
                    .report = {}};
  path.report.status = Status::converged;
  path.report.method = "svd";
  for (Index k = 0; k < lambdas.size(); ++k) {
    const double lambda = problem.scaled_lambda(lambdas[k]);
    const Finished finished = call.set_up.must_break_off()
                                  ? call.unsolved(problem, options)
                                  : refine_and_check(problem, filter->reduce(lambda), lambda, options, call.clock);
    kernels::copy(finished.X.values(), path.x.column(k));
    path.residual_norms[k] = finished.report.residual_norm;
    path.solution_norms[k] = kernels::norm2(finished.X.values());
    merge_into(path.report, finished.report);
  }
  path.report = call.timed(std::move(path.report));
  return path;
}

template <class Operand>
GeneralSolution all_solutions(const Operand& A, ConstVectorView b, const LeastSquaresOptions& options) {
  Call call(options);
  if (is_iterative(options.method)) reject_method(options, "a null space takes a factorization");
  if (options.lambda != 0)
    fail(ErrorCode::invalid_argument, "lambda is {}, but a general solution has no penalty", options.lambda);
  const Problem problem(A, as_column(b), options);
  const auto reduction = call.unless_interrupted(problem, [&] { return reduce(problem, 0, options); });
  Finished finished =
      reduction ? refine_and_check(problem, *reduction, 0, options, call.clock) : call.unsolved(problem, options);
  const double rounding = 10 * rank_tolerance(options.rank_tolerance, A.rows(), A.cols());
  if (finished.report.converged() && finished.inconsistency > std::max(rounding, options.tolerance.value_or(1e-14))) {
    finished.report.status = Status::primal_infeasible;
    finished.report.warnings.emplace_back("A x = b has no solution; these are the least-squares solutions");
  }
  return {.x = Vector(finished.X.values()),
          .null_space = reduction ? reduction->null_space() : Matrix(A.cols(), 0),
          .report = call.timed(std::move(finished.report))};
}

}  // namespace

LeastSquaresBlockSolution least_squares(Team team, ConstMatrixView A, ConstMatrixView B,
                                        const LeastSquaresOptions& options) {
  return solve_block(A, B, options, team);
}
LeastSquaresBlockSolution least_squares(Team team, const SparseMatrix& A, ConstMatrixView B,
                                        const LeastSquaresOptions& options) {
  return solve_block(A, B, options, team);
}

LeastSquaresBlockSolution least_squares(ConstMatrixView A, ConstMatrixView B, const LeastSquaresOptions& options) {
  return solve_block(A, B, options);
}
LeastSquaresBlockSolution least_squares(const SparseMatrix& A, ConstMatrixView B, const LeastSquaresOptions& options) {
  return solve_block(A, B, options);
}
LeastSquaresBlockSolution least_squares(const LinearOperator& A, ConstMatrixView B,
                                        const LeastSquaresOptions& options) {
  return solve_block(A, B, options);
}

LeastSquaresSolution least_squares(ConstMatrixView A, ConstVectorView b, const LeastSquaresOptions& options) {
  return only_column(solve_block(A, as_column(b), options));
}
LeastSquaresSolution least_squares(const SparseMatrix& A, ConstVectorView b, const LeastSquaresOptions& options) {
  return only_column(solve_block(A, as_column(b), options));
}
LeastSquaresSolution least_squares(const LinearOperator& A, ConstVectorView b, const LeastSquaresOptions& options) {
  return only_column(solve_block(A, as_column(b), options));
}

TikhonovPath tikhonov_path(ConstMatrixView A, ConstVectorView b, ConstVectorView lambdas,
                           const LeastSquaresOptions& options) {
  return trace_path(A, b, lambdas, options);
}
TikhonovPath tikhonov_path(const SparseMatrix& A, ConstVectorView b, ConstVectorView lambdas,
                           const LeastSquaresOptions& options) {
  return trace_path(A, b, lambdas, options);
}

GeneralSolution general_solution(ConstMatrixView A, ConstVectorView b, const LeastSquaresOptions& options) {
  return all_solutions(A, b, options);
}
GeneralSolution general_solution(const SparseMatrix& A, ConstVectorView b, const LeastSquaresOptions& options) {
  return all_solutions(A, b, options);
}

LeastSquaresSolution fit_polynomial(ConstVectorView t, ConstVectorView y, Index degree,
                                    const LeastSquaresOptions& options) {
  if (degree < 0 || degree >= max_sparse_dimension)
    fail(ErrorCode::invalid_argument, "degree is {}, but must be at least 0 and of a sensible size", degree);
  require_match("y", y.size(), "entries", "t", t.size(), "entries");
  require_finite("t", t);
  require_finite("y", y);
  auto powers = Matrix::uninitialized(t.size(), degree + 1);
  for (Index i = 0; i < t.size(); ++i) {
    long double power = 1;  // so that each entry is rounded once
    for (Index j = 0; j <= degree; ++j, power *= t[i]) powers(i, j) = static_cast<double>(power);
    if (!std::isfinite(powers(i, degree))) fail(ErrorCode::non_finite, "t[{}]^{} overflows; scale t down", i, degree);
  }
  return least_squares(powers, y, options);
}

}  // namespace orthant
