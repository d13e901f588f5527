#include "models/conditioned_task.hpp"

#include "core/kernels.hpp"

namespace orthant::models {
namespace {

/// A mean of this many deviations takes eight digits from a sum of squares, and so all of the default tolerance's room.
constexpr double far_deviations = 1e4;

/// The means of the columns that are far from 0, and 0 for the others. Subtracting them is exact, or nearly.
Vector far_means(const Task& task) {
  Vector offsets(task.X.cols());
  for (Index j = 0; j < offsets.size(); ++j) {
    const double deviation = std::sqrt(task.squares[j] / task.total_weight);
    if (deviation > 0 && std::abs(task.means[j]) > far_deviations * deviation) offsets[j] = task.means[j];
  }
  if (task.X.is_dense() || kernels::norm_inf(offsets) == 0) return offsets;
  // Only stored entries can be shifted.
  Vector stored(offsets.size());
  for (Index i = 0; i < task.X.rows(); ++i) task.X.for_row(i, [&](Index j, double /*entry*/) { ++stored[j]; });
  task.team.add_up(stored);
  for (Index j = 0; j < offsets.size(); ++j) offsets[j] *= stored[j] == static_cast<double>(task.X.all_rows()) ? 1 : 0;
  return offsets;
}

}  // namespace

ConditionedTask::ConditionedTask(ModelKind kind, Features X, Team team, ConstVectorView y, const FitOptions& options)
    : given_(X.dense(), X.sparse(), team), given_task_(kind, given_, y, options) {
  if (options.kernel.value_or(KernelKind::linear) != KernelKind::linear) return;  // its model keeps rows of X
  offsets_ = far_means(given_task_);
  // A penalty on the plain coefficients makes a tiny column useless, and rightly so.
  const bool ignores_units = options.standardize || (kind != ModelKind::svm && given_task_.lambda() == 0);
  units_ = ignores_units ? units_of_tiny_columns(given_, given_task_.squares) : Vector(X.cols(), 1);
  if (kernels::norm_inf(offsets_) == 0 && units_ == Vector(X.cols(), 1)) return;

  const auto condition = [&](Index j, double& entry) { entry = (entry - offsets_[j]) / units_[j]; };
  if (given_.is_dense()) {
    dense_copy_ = dense_copy_of(X);
    for (Index j = 0; j < X.cols(); ++j) {
      for (double& entry : dense_copy_.column(j)) condition(j, entry);
    }
  } else {
    sparse_copy_ = *X.sparse();
    for (Index k = 0; k < sparse_copy_.nonzeros(); ++k)
      condition(sparse_copy_.column_indices()[k], sparse_copy_.values()[k]);
  }
  copy_.emplace(dense_copy_, given_.is_dense() ? nullptr : &sparse_copy_, team);
  copied_task_.emplace(kind, *copy_, y, options).origin = offsets_;
}

void ConditionedTask::restore(VectorView coefficients, VectorView intercepts) const {
  if (!copy_) return;
  const Index p = units_.size();
  for (Index output = 0; output < intercepts.size(); ++output) {
    const VectorView w = coefficients.segment(output * p, p);
    for (Index j = 0; j < p; ++j) w[j] /= units_[j];
    intercepts[output] -= kernels::dot(w, offsets_);
  }
}

void ConditionedTask::restore(Fit& fit) const {
  restore(fit.model.coefficients.values(), fit.model.intercepts);
  for (Index j = 0; j < fit.report.standard_errors.size() && copy_; ++j) fit.report.standard_errors[j] /= units_[j];
}

}  // namespace orthant::models
