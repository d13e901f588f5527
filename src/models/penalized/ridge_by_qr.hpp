// Ridge regression whose penalty would be lost in the rounding errors of X^T X.
#pragma once

#include "models/penalized/state.hpp"

namespace orthant::models {

class RidgeByQr {
 public:
  explicit RidgeByQr(State& state) : state_(state) {}

  /// Whether the state's problem is ridge regression, and needs this method at this lambda.
  [[nodiscard]] bool is_needed(double lambda);
  [[nodiscard]] FitReport solve(double lambda, IterationLoop& loop);

 private:
  /// The triangle of [X y] with the roots of the penalties below it.
  [[nodiscard]] Matrix penalized_triangle();

  State& state_;
  Matrix triangle_;  // of the data alone, which serves every lambda
};

}  // namespace orthant::models
