// The squared and the logistic loss, as functions of the predictions X w + b.
#pragma once

#include "models/task.hpp"

namespace orthant::models {

class Loss {
 public:
  Loss(const Task& task, Index output);

  [[nodiscard]] bool is_quadratic() const { return is_quadratic_; }
  [[nodiscard]] ConstVectorView target() const { return target_; }
  /// A bound on the second derivative of one row's loss, for a weight of 1.
  [[nodiscard]] double largest_curvature() const { return is_quadratic_ ? 1 : 0.25; }

  /// At the predictions `linear` + intercept. It sets the two vectors below.
  double evaluate(ConstVectorView linear, double intercept);
  /// Moves the intercept from the last evaluation to where the residuals sum to zero, and returns the loss there.
  double centre(ConstVectorView linear, double& intercept, double value);

  /// Minus the derivative in each prediction, and the second derivative.
  [[nodiscard]] const Vector& residuals() const { return residuals_; }
  [[nodiscard]] ConstVectorView curvatures() const { return is_quadratic_ ? weights_ : curvatures_.view(); }

  /// The loss's part of the duality gap at the dual point share * residuals, or a bound on it.
  [[nodiscard]] double gap_at(double share, double value) const;

 private:
  Team team_;
  bool is_quadratic_;
  ConstVectorView weights_;
  Vector target_;
  Vector residuals_;
  Vector curvatures_;
};

}  // namespace orthant::models
