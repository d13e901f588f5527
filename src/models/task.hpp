// A checked request to fit a model, with its defaults filled in.
#pragma once

#include "core/iteration_loop.hpp"
#include "models/samples.hpp"
#include "orthant/models/fit.hpp"

namespace orthant::models {

[[nodiscard]] inline bool is_classifier(ModelKind kind) {
  return kind == ModelKind::logistic || kind == ModelKind::svm;
}

/// Throws on an option that is out of range, or that this kind does not have.
void check_options(ModelKind kind, const FitOptions& options);

class Task {
 public:
  /// Borrows everything. `row_weights` replace those of the options, for a fold.
  Task(ModelKind kind, const DesignMatrix& X, ConstVectorView y, const FitOptions& options, Vector row_weights = {});

  const ModelKind kind;
  const DesignMatrix& X;
  const FitOptions& options;
  const Team team = X.team();
  Vector weights;
  double total_weight = 0;
  Vector means;    ///< Zero without an intercept.
  Vector squares;  ///< Each column's weighted sum of them, around its mean. A column with 0 is left out of the fit.
  Vector units;    ///< What the penalty multiplies each coefficient by: its feature's deviation, if standardising.
  Vector classes;
  Vector origin;  ///< What has been subtracted from the caller's columns, if anything.

  [[nodiscard]] Index outputs() const { return classes.size() > 2 ? classes.size() : 1; }
  /// y, or one output's labels of 1 and -1.
  [[nodiscard]] Vector target(Index output) const;
  /// The share of lambda that is an l1 penalty, and the lambda of a single fit.
  [[nodiscard]] double l1_share() const;
  [[nodiscard]] double lambda() const;
  [[nodiscard]] Controls controls(Index default_iterations) const;
  /// As the loop's own, but for a team, whose members have to end together and so only between iterations.
  [[nodiscard]] std::optional<Status> interruptibly(IterationLoop& loop, FunctionRef<void()> work,
                                                    ConstVectorView start) const;
  /// With room for the results.
  [[nodiscard]] Model empty_model() const;

 private:
  ConstVectorView y_;
};

/// Runs body(part, controls) for each of several fits. They share the threads, and the monitor, in
/// which a stop stops them all.
void for_each_part(Index parts, const Controls& controls, const Stopwatch& clock,
                   FunctionRef<void(Index part, const Controls&)> body, bool one_by_one = false);

/// Adds the report of one output or lambda to that of all.
void merge_into(FitReport& all, const FitReport& part);

}  // namespace orthant::models
