// The steps of Levenberg-Marquardt: p = -(S^T S + shift I)^-1 S^T r, for the scaled Jacobian S.
#pragma once

#include "orthant/dense/svd.hpp"
#include "smooth/model_steps.hpp"
#include "smooth/residual_evaluator.hpp"

namespace orthant::smooth {

/// A dense Jacobian goes through its SVD, which keeps the digits that the normal equations would lose and makes each
/// further shift cheap. A sparse one goes through the normal equations, with one analysis for the whole solve.
class DampedSolver {
 public:
  /// S = J diag(column_scale). A scale of 0 holds that variable still.
  void prepare(const Jacobian& J, ConstVectorView column_scale, ConstVectorView r);

  /// The Gauss-Newton step if it is within the radius, and otherwise one of about that length. Returns whether it is
  /// the former.
  bool step(double radius, VectorView p);

  /// The diagonal of (S^T S)^-1.
  [[nodiscard]] Vector inverse_diagonal();

 private:
  [[nodiscard]] ShiftedStep step_at(double shift, VectorView p);

  bool is_dense_ = true;
  Svd<double> parts_;
  Index rank_ = 0;
  Vector right_side_;  // dense: U^T r; sparse: S^T r
  Hessian gram_;
  ShiftedCholesky cholesky_;
};

}  // namespace orthant::smooth
