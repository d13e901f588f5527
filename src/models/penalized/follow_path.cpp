// Fitting the outputs of a penalised model along a list of lambdas.
#include "core/kernels.hpp"
#include "models/penalized/first_order.hpp"
#include "models/penalized/ridge_by_qr.hpp"
#include "models/penalized/working_set_solver.hpp"
#include "models/solvers.hpp"

namespace orthant::models {
namespace {

/// A small gradient does not show that a logistic fit has a minimum. It has none if the columns without a penalty
/// separate the classes, which a tight fit to those alone finds out.
void check_for_separation(const Task& task, Index output, double tolerance, FitReport& report) {
  const bool is_all_free = task.lambda() == 0;
  if (task.kind != ModelKind::logistic || !report.converged() || !report.gradient_norm ||
      (is_all_free && tolerance <= 1e-8))
    return;
  State state(task, output);
  state.set_lambda(task.lambda());
  std::erase_if(state.usable, [&](Index j) { return state.l1[j] > 0 || state.l2[j] > 0; });
  IterationLoop loop({.tolerance = 1e-8, .max_iterations = 200});
  const FitReport alone = WorkingSetSolver(state).solve(0, loop, true);
  if (alone.status != Status::dual_infeasible) return;
  report.status = alone.status;
  report.warnings = alone.warnings;
}

}  // namespace

Controls path_controls(const Task& task, Index lambdas) {
  const bool is_first_order = task.options.method.value_or(LassoMethod::coordinate) != LassoMethod::coordinate;
  return task.controls(lambdas * (is_first_order ? 200'000 : 500));
}

Path follow_path(const Task& task, ConstVectorView lambdas, const Controls& controls, const Stopwatch& clock) {
  const Index p = task.X.cols();
  const LassoMethod method = task.options.method.value_or(LassoMethod::coordinate);
  Matrix coefficients(p * task.outputs(), lambdas.size());
  Matrix intercepts(task.outputs(), lambdas.size());
  std::vector<std::vector<FitReport>> reports(static_cast<std::size_t>(task.outputs()));
  const auto follow = [&](Index output, const Controls& own) {
    IterationLoop loop(own, clock);
    State state(task, output);
    WorkingSetSolver solver(state);
    RidgeByQr ridge(state);
    const auto solve_at = [&](double lambda) {
      if (method != LassoMethod::coordinate) return solve_by_first_order(state, lambda, method, loop);
      return ridge.is_needed(lambda) ? ridge.solve(lambda, loop) : solver.solve(lambda, loop, lambdas.size() == 1);
    };
    for (Index k = 0; k < lambdas.size() && (k == 0 || !loop.limit_reached()); ++k) {
      reports[static_cast<std::size_t>(output)].push_back(solve_at(lambdas[k]));
      kernels::copy(state.w, coefficients.column(k).segment(output * p, p));
      intercepts(output, k) = state.intercept;
    }
    FitReport& last = reports[static_cast<std::size_t>(output)].back();
    if (std::ssize(reports[static_cast<std::size_t>(output)]) < lambdas.size())
      last.status = loop.limit_reached().value_or(last.status);
    check_for_separation(task, output, loop.tolerance(), last);
  };
  for_each_part(task.outputs(), controls, clock, follow, !task.team.is_alone());

  Index count = lambdas.size();
  for (const auto& list : reports) count = std::min<Index>(count, std::ssize(list));
  const auto first_columns = [count](Matrix& A) {
    return count == A.cols() ? std::move(A) : Matrix(A.block(0, 0, A.rows(), count));
  };
  Path path{
      Vector(lambdas.segment(0, count)), first_columns(coefficients), first_columns(intercepts), Vector(count), {}};
  for (Index k = 0; k < count; ++k) {
    path.report.objective = 0;
    for (const auto& list : reports) merge_into(path.report, list[static_cast<std::size_t>(k)]);
    path.objectives[k] = path.report.objective;
  }
  return path;
}

Model model_on_path(const Task& task, const Path& path, Index position) {
  Model model = task.empty_model();
  kernels::copy(path.coefficients.column(position), model.coefficients.values());
  kernels::copy(path.intercepts.column(position), model.intercepts);
  return model;
}

// An l2 penalty is heavy once it outweighs the curvature of the loss. With an l1 penalty, the free coefficients are
// fitted first, and the largest correlation that is left is what the penalty must match.
double first_lambda(const Task& task) {
  double largest = 0;
  for (Index output = 0; output < task.outputs(); ++output) {
    State state(task, output);
    WorkingSetSolver solver(state);
    const ConstVectorView factors = task.options.penalty_weights;
    if (task.l1_share() > 0 && std::find(factors.begin(), factors.end(), 0.0) != factors.end()) {
      IterationLoop loop({.tolerance = 1e-10, .max_iterations = 100});
      static_cast<void>(solver.solve(1e200, loop, true));
    }
    state.set_lambda(1);
    largest = std::max(largest, state.largest_violation());
    for (const Index j : state.usable) {
      if (state.l1[j] == 0 && state.l2[j] > 0) largest = std::max(largest, 10 * task.squares[j] / state.l2[j]);
    }
  }
  return largest > 0 ? largest : 1;
}

}  // namespace orthant::models
