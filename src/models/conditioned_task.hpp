// A fit must not depend on the origin or the unit of a feature. Time stamps lose their digits in every product with X,
// and the squares of tiny numbers underflow, so a copy of X in which such columns are shifted or scaled is fitted.
#pragma once

#include <optional>

#include "models/task.hpp"

namespace orthant::models {

class ConditionedTask {
 public:
  /// Borrows everything. X is copied only if a column needs it.
  ConditionedTask(ModelKind kind, Features X, Team team, ConstVectorView y, const FitOptions& options);
  ConditionedTask(const ConditionedTask&) = delete;
  ConditionedTask& operator=(const ConditionedTask&) = delete;
  ~ConditionedTask() = default;

  [[nodiscard]] const Task& task() const { return copied_task_ ? *copied_task_ : given_task_; }

  /// Turns the coefficients of all outputs, one after another, and their intercepts into those of the caller's X.
  void restore(VectorView coefficients, VectorView intercepts) const;
  void restore(Fit& fit) const;

 private:
  DesignMatrix given_;
  Task given_task_;
  // The copy is (X - offsets) / units.
  Vector offsets_;
  Vector units_;
  Matrix dense_copy_;
  SparseMatrix sparse_copy_;
  std::optional<DesignMatrix> copy_;
  std::optional<Task> copied_task_;
};

}  // namespace orthant::models
