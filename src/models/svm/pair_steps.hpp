// Sequential minimal optimisation on a working set whose kernel matrix is at hand, with the second-order choice of
// pairs of Fan, Chen and Lin.
#pragma once

#include "orthant/core/matrix.hpp"

namespace orthant::models {

/// Minimises beta^T K beta / 2 less a linear term within the bounds, keeping the sum of beta.
struct PairProblem {
  ConstMatrixView K;
  Vector diagonal;
  Vector beta;
  Vector lower;
  Vector upper;
  Vector slopes;  ///< Minus the gradient.

  /// Until no pair's slopes differ by more than `enough` in a direction that is open.
  void improve(double enough, Index most_steps);
};

}  // namespace orthant::models
