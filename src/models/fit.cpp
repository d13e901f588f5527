// The entry points for one fit and for a path.
#include "core/fail.hpp"
#include "core/iteration_loop.hpp"
#include "models/conditioned_task.hpp"
#include "models/grid.hpp"
#include "models/in_team.hpp"
#include "models/solvers.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {

using namespace models;

Fit fit(ModelKind kind, Features X, ConstVectorView y, const FitOptions& options) {
  return fit_in_team({}, kind, X, y, options);
}

Fit models::fit_in_team(Team team, ModelKind kind, Features X, ConstVectorView y, const FitOptions& options) {
  const Stopwatch clock;
  check_options(kind, options);
  const ScopedThreads threads(options.threads);
  const ConditionedTask conditioned(kind, X, team, y, options);
  const Task& task = conditioned.task();
  Fit found;
  if (kind == ModelKind::svm) {
    found = fit_support_vectors(task, options.c.value_or(1), task.controls(100'000), clock);
  } else if (kind != ModelKind::logistic && task.lambda() == 0 && X.cols() <= most_features_for_qr) {
    found = fit_least_squares(task, clock);
  } else {
    Path path = follow_path(task, Vector{task.lambda()}, path_controls(task, 1), clock);
    found = {.model = model_on_path(task, path, 0), .report = std::move(path.report)};
    if (kind == ModelKind::linear)
      found.report.warnings.push_back(
          fmt::format("with more than {} features there are no standard errors", most_features_for_qr));
  }
  conditioned.restore(found);
  if (task.classes.size() > 10 && 4 * task.classes.size() > task.X.all_rows())
    found.report.warnings.push_back(
        fmt::format("y has {} classes in {} rows; is it a quantity, to be fitted by a regression?", task.classes.size(),
                    task.X.all_rows()));
  found.report.seconds = clock.seconds();
  explain(found.report);
  return found;
}

Path regularization_path(ModelKind kind, Features X, ConstVectorView y, const FitOptions& options,
                         const PathOptions& grid) {
  const Stopwatch clock;
  check_options(kind, options);
  if (kind == ModelKind::svm)
    fail(ErrorCode::invalid_argument, "an SVM has no path; cross_validate compares its values of c");
  const ScopedThreads threads(options.threads);
  const ConditionedTask conditioned(kind, X, {}, y, options);
  const Task& task = conditioned.task();
  const Vector lambdas = lambdas_of(task, grid);
  Path path = follow_path(task, lambdas, path_controls(task, lambdas.size()), clock);
  for (Index k = 0; k < path.lambdas.size(); ++k)
    conditioned.restore(path.coefficients.column(k), path.intercepts.column(k));
  path.report.seconds = clock.seconds();
  explain(path.report);
  return path;
}

}  // namespace orthant
