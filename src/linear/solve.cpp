#include "orthant/linear/solve.hpp"

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "linear/automatic.hpp"
#include "linear/direct.hpp"
#include "linear/krylov_plan.hpp"
#include "linear/tables.hpp"
#include "linear/tiny.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

template <class Operand>
SolveReport dispatch(const Operand& A, ConstMatrixView B, MatrixView X, const SolveOptions& options, Stopwatch clock) {
  constexpr bool is_operator = std::same_as<Operand, LinearOperator>;
  const bool is_automatic = options.method == SolveMethod::automatic;
  if (asks_to_iterate(options) || (is_automatic && is_operator)) return solve_iteratively(A, B, X, options, clock);
  if constexpr (is_operator) {
    fail(ErrorCode::invalid_argument,
         "method is {}, which needs the entries of A; an operator takes an iterative method",
         name_of(options.method, solve_method_names));
  } else {
    if constexpr (std::same_as<Operand, SparseMatrix>) {
      if (is_automatic) return solve_automatically(A, B, X, options, clock);
    } else if (std::optional<SolveReport> report = solve_if_tiny(A, B, X, options)) {
      return std::move(*report);
    }
    return solve_directly(*inspect(A), B, X, options, clock);
  }
}

template <class Operand>
SolveReport solve_into(const Operand& A, ConstMatrixView B, MatrixView X, const SolveOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  require_square("A", A.rows(), A.cols());
  require_right_side(B, A.rows());
  require_start(options.start, X.rows() * X.cols());
  SolveReport report = dispatch(A, B, X, options, clock);
  if (options.ordering != Ordering::automatic && !report.ordering)
    report.warnings.push_back(fmt::format("ordering is set, but {} has no use for one here", report.method));
  report.seconds = clock.seconds();
  explain(report);
  return report;
}

template <class Operand>
Solution solve_one(const Operand& A, ConstVectorView b, const SolveOptions& options) {
  auto x = Vector::uninitialized(b.size());
  SolveReport report = solve_into(A, as_column(b), as_column(x), options);
  return {.x = std::move(x), .report = std::move(report)};
}

template <class Operand>
BlockSolution solve_block(const Operand& A, ConstMatrixView B, const SolveOptions& options) {
  auto X = Matrix::uninitialized(B.rows(), B.cols());
  SolveReport report = solve_into(A, B, X, options);
  return {.x = std::move(X), .report = std::move(report)};
}

}  // namespace

Solution solve(ConstMatrixView A, ConstVectorView b, const SolveOptions& options) { return solve_one(A, b, options); }
Solution solve(const SparseMatrix& A, ConstVectorView b, const SolveOptions& options) {
  return solve_one(A, b, options);
}
Solution solve(const LinearOperator& A, ConstVectorView b, const SolveOptions& options) {
  return solve_one(A, b, options);
}

BlockSolution solve(ConstMatrixView A, ConstMatrixView B, const SolveOptions& options) {
  return solve_block(A, B, options);
}
BlockSolution solve(const SparseMatrix& A, ConstMatrixView B, const SolveOptions& options) {
  return solve_block(A, B, options);
}
BlockSolution solve(const LinearOperator& A, ConstMatrixView B, const SolveOptions& options) {
  return solve_block(A, B, options);
}

}  // namespace orthant
