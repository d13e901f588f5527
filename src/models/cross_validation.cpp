// k-fold cross-validation. A fold is fitted with a weight of 0 on its own rows, so X is never copied.
#include "core/fail.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "models/conditioned_task.hpp"
#include "models/grid.hpp"
#include "models/solvers.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace models {
namespace {

/// The rows with a weight are shuffled, grouped by class, and dealt out in turn. The others are in no fold.
IndexVector deal_folds(const Task& task, ConstVectorView y, const PathOptions& grid) {
  std::vector<Index> order;
  for (Index i = 0; i < y.size(); ++i) {
    if (task.weights[i] > 0) order.push_back(i);
  }
  if (grid.folds > std::ssize(order))
    fail(ErrorCode::invalid_argument, "folds is {}, but there are only {} rows", grid.folds, order.size());
  Random random(static_cast<std::uint64_t>(grid.seed));
  random.shuffle(order);
  if (!task.classes.empty())
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return y[a] < y[b]; });
  for (const double label : task.classes) {
    if (std::count_if(order.begin(), order.end(), [&](Index i) { return y[i] == label; }) < 2)
      fail(ErrorCode::invalid_argument, "class {} has only one row, so a fold would be fitted without it", label);
  }
  IndexVector folds(y.size(), -1);
  for (std::size_t k = 0; k < order.size(); ++k) folds[order[k]] = static_cast<Index>(k) % grid.folds;
  return folds;
}

double mean_loss(const Model& model, const DesignMatrix& X, ConstVectorView y, ConstVectorView weights) {
  const Matrix outputs = outputs_of(model, X);
  const Vector predictions = predictions_from(model, outputs);
  double sum = 0;
  for (Index i = 0; i < y.size(); ++i) {
    if (weights[i] == 0) continue;
    if (model.classes.empty()) sum += weights[i] * std::pow(outputs(i, 0) - y[i], 2);
    if (model.kind == ModelKind::svm && predictions[i] != y[i]) sum += weights[i];
    for (Index k = 0; k < outputs.cols() && model.kind == ModelKind::logistic; ++k) {
      const double against = y[i] == model.classes[outputs.cols() == 1 ? 1 : k] ? -outputs(i, k) : outputs(i, k);
      sum += weights[i] * (std::max(against, 0.0) + std::log1p(std::exp(-std::abs(against))));
    }
  }
  return sum / kernels::norm1(weights);
}

/// Writes the loss at each lambda that it reaches. The objective is a sum over the rows, so the penalty shrinks with
/// the share of them that the fold trains on.
FitReport validate_fold(const Task& whole, ConstVectorView y, const Vector& held_out, Vector lambdas,
                        const Controls& controls, const Stopwatch& clock, VectorView losses) {
  Vector weights = whole.weights;
  kernels::axpy(-1, held_out, weights);
  kernels::scale(kernels::norm1(weights) / kernels::norm1(whole.weights), lambdas);
  const Task task(whole.kind, whole.X, y, whole.options, std::move(weights));
  if (task.kind != ModelKind::svm) {
    const Path path = follow_path(task, lambdas, controls, clock);
    for (Index k = 0; k < path.lambdas.size(); ++k)
      losses[k] = mean_loss(model_on_path(task, path, k), task.X, y, held_out);
    return path.report;
  }
  FitReport all;
  for (Index k = 0; k < lambdas.size() && !is_interruption(all.status); ++k) {
    const Fit fit = fit_support_vectors(task, 1 / lambdas[k], controls, clock);
    losses[k] = mean_loss(fit.model, task.X, y, held_out);
    merge_into(all, fit.report);
  }
  return all;
}

}  // namespace
}  // namespace models

CrossValidation cross_validate(ModelKind kind, Features X, ConstVectorView y, const FitOptions& options,
                               const PathOptions& grid) {
  using namespace models;
  const Stopwatch clock;
  check_options(kind, options);
  const ScopedThreads threads(options.threads);
  const ConditionedTask conditioned(kind, X, {}, y, options);
  const Task& task = conditioned.task();
  const Vector lambdas = lambdas_of(task, grid);
  const IndexVector folds = deal_folds(task, y, grid);
  Matrix losses(lambdas.size(), grid.folds, infinity);
  std::vector<FitReport> reports(static_cast<std::size_t>(grid.folds));
  const Controls controls = kind == ModelKind::svm ? task.controls(100'000) : path_controls(task, lambdas.size());
  for_each_part(grid.folds, controls, clock, [&](Index fold, const Controls& own) {
    Vector held_out = task.weights;
    for (Index i = 0; i < y.size(); ++i) held_out[i] *= folds[i] == fold ? 1 : 0;
    reports[static_cast<std::size_t>(fold)] =
        validate_fold(task, y, held_out, lambdas, own, clock, losses.column(fold));
  });

  CrossValidation result{
      .lambdas = lambdas, .errors = Vector(lambdas.size()), .standard_errors = Vector(lambdas.size()), .fit = {}};
  const auto count = static_cast<double>(grid.folds);
  for (Index k = 0; k < lambdas.size(); ++k) {
    double squares = 0;
    for (Index fold = 0; fold < grid.folds; ++fold) result.errors[k] += losses(k, fold) / count;
    for (Index fold = 0; fold < grid.folds; ++fold) squares += std::pow(losses(k, fold) - result.errors[k], 2);
    result.standard_errors[k] = result.errors[k] < infinity ? std::sqrt(squares / (count * (count - 1))) : infinity;
  }
  result.best_lambda = lambdas[std::min_element(result.errors.begin(), result.errors.end()) - result.errors.begin()];
  FitOptions best = options;
  (kind == ModelKind::svm ? best.c : best.lambda) =
      kind == ModelKind::svm ? 1 / result.best_lambda : result.best_lambda;
  best.time_limit = std::max(options.time_limit - clock.seconds(), 0.0);
  result.fit = fit(kind, X, y, best);
  FitReport& report = result.fit.report;
  const Index last = lambdas.size() - 1;
  if (result.best_lambda == lambdas[last] &&
      result.errors[last] < 0.99 * result.errors[std::max<Index>(last - 1 - last / 10, 0)])
    report.warnings.emplace_back("the validation error still falls at the last lambda; lower ratio, or standardize");
  const auto failed = std::find_if_not(reports.begin(), reports.end(), std::mem_fn(&FitReport::converged));
  if (failed != reports.end()) {
    report.warnings.push_back(fmt::format("a fit to a fold ended as {}", to_string(failed->status)));
    if (report.converged()) report.status = failed->status;
  }
  report.seconds = clock.seconds();
  explain(report);
  return result;
}

}  // namespace orthant
