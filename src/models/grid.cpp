#include "models/grid.hpp"

#include "core/fail.hpp"
#include "models/solvers.hpp"
#include "models/tables.hpp"
#include "nonsmooth/proximal_model.hpp"

namespace orthant::models {
namespace {

/// The first lambda follows the largest column. This is how much further the grid must go to reach a typical one.
double stretch_for_scales(const Task& task) {
  const ColumnSizes sizes = column_sizes(task.squares, task.units);
  if (sizes.count == 0) return 1;
  const double stretch = std::clamp(30 * std::sqrt(sizes.median / sizes.largest), 1e-20, 1.0);
  return task.l1_share() > 0 ? stretch : stretch * stretch;
}

}  // namespace

Vector lambdas_of(const Task& task, const PathOptions& grid) {
  validate(grid);
  const bool is_svm = task.kind == ModelKind::svm;
  if (task.kind == ModelKind::linear || task.options.penalty == Penalty::none)
    fail(ErrorCode::invalid_argument, "this model has no penalty whose strength could vary");
  if (task.options.lambda || task.options.c)
    fail(ErrorCode::invalid_argument, "{} is what varies here, so leave it unset; lambdas lists the values to try",
         is_svm ? "c" : "lambda");
  Vector lambdas(grid.lambdas);
  for (const double lambda : lambdas) nonsmooth::require_positive("an entry of lambdas", lambda);
  std::sort(lambdas.begin(), lambdas.end(), std::greater<>());
  if (!lambdas.empty()) return lambdas;

  const double for_l1 = task.X.rows() > task.X.cols() ? 1e-3 : 1e-2;
  const double ratio =
      grid.ratio.value_or(is_svm ? 1e-4 : (task.l1_share() > 0 ? for_l1 : 1e-7) * stretch_for_scales(task));
  const double first = is_svm ? 100 : first_lambda(task);
  lambdas = Vector(grid.count.value_or(is_svm ? 9 : 100));
  for (Index k = 0; k < lambdas.size(); ++k)
    lambdas[k] =
        first * std::pow(ratio, static_cast<double>(k) / static_cast<double>(std::max<Index>(lambdas.size() - 1, 1)));
  return lambdas;
}

}  // namespace orthant::models
