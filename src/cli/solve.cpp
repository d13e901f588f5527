// orthant solve
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/checks.hpp"
#include "io/matrix/read.hpp"
#include "linear/tables.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::cli {
namespace {

template <class Operand>
Matrix right_side(const Operand& A, Invocation& invocation) {
  const std::string& path = invocation.operands[1];
  if (path.empty()) return Matrix(as_column(as_operator(A) * Vector(A.cols(), 1)));
  Matrix B = as_dense(path, keep_warnings(read_matrix_file(path), invocation));
  if (B.rows() == 1 && B.cols() == A.rows()) return transpose(B);
  require_match(path, B.rows(), "rows", "the matrix", A.rows(), "rows");
  return B;
}

template <class Answer>
ExitCode deliver(Answer answer, const Invocation& invocation) {
  add_warnings(invocation.input_warnings, answer.report);
  write_solution(invocation, answer.x, answer.report);
  print(table_of<decltype(answer.report)>().record(answer.report), invocation);
  return exit_code(answer.report);
}

template <class Operand>
ExitCode solve_system(const Operand& A, Invocation& invocation) {
  const Matrix B = right_side(A, invocation);
  Watch watch(invocation);
  BlockSolution answer = solve(A, B, watch.options<SolveOptions>());
  const bool iterated = answer.report.preconditioner.has_value();
  watch.finish(answer.report, iterated ? "relative residual" : "backward error",
               iterated ? answer.report.relative_residual : answer.report.backward_error);
  return deliver(std::move(answer), invocation);
}

template <class Operand>
ExitCode solve_least_squares(const Operand& A, Invocation& invocation) {
  const Matrix B = right_side(A, invocation);
  Watch watch(invocation);
  LeastSquaresBlockSolution answer = least_squares(A, B, watch.options<LeastSquaresOptions>());
  watch.finish(answer.report, "backward error", answer.report.backward_error);
  return deliver(std::move(answer), invocation);
}

ExitCode run_solve(const Invocation& given) {
  Invocation invocation = given;
  const auto solve_any = [&](const auto& A) {
    const bool is_square = A.rows() == A.cols() && !asks_for_least_squares(invocation.settings);
    return is_square ? solve_system(A, invocation) : solve_least_squares(A, invocation);
  };
  return std::visit(solve_any, keep_warnings(read_matrix_file(invocation.operands[0]), invocation));
}

}  // namespace

bool asks_for_least_squares(const Record& settings) {
  const auto is_among = [](const auto& names, const Value& value) {
    return std::find(names.begin(), names.end(), to_text(value)) != names.end();
  };
  return std::any_of(settings.begin(), settings.end(), [&](const auto& setting) {
    const auto& [name, value] = setting;
    if (name == "method") return is_among(least_squares_method_names, value) && !is_among(solve_method_names, value);
    return table_of<SolveOptions>().find(name) == nullptr;
  });
}

Command solve_command() {
  return {.name = "solve",
          .summary = "Solve A x = b; by least squares if A is not square",
          .operands = {{"A", "the matrix, in a Matrix Market or Rutherford-Boeing file or a plain table"},
                       {"b", "one or more right-hand sides; by default A times ones", false}},
          .options = {&table_of<SolveOptions>(), &table_of<LeastSquaresOptions>()},
          .output_help = "write x as a Matrix Market array",
          .plot_help = "draw the convergence history",
          .run = run_solve};
}

}  // namespace orthant::cli
