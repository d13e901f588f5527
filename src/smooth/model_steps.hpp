// Steps p that lower the quadratic model g.p + p.H p / 2, some within a radius.
#pragma once

#include "smooth/descent.hpp"
#include "smooth/hessian.hpp"

namespace orthant::smooth {

/// Newton's step, with H shifted if it is not positive definite. Only without a shift is there a decrement.
Assessment newton_step(const Hessian& H, ConstVectorView g, ShiftedCholesky& cholesky, ShiftSearch& shifts,
                       VectorView p);

/// Conjugate gradients that stop at the radius, at negative curvature, or at an accuracy that rises as the gradient
/// falls (Steihaug; Dembo, Eisenstat and Steihaug).
class TruncatedCg {
 public:
  explicit TruncatedCg(Index size) : r_(size), d_(size), image_(size) {}

  /// Returns the model's decrease: 0 if there is no step, NaN if a product was not finite.
  double solve(const LinearOperator& H, ConstVectorView g, double radius, VectorView p);

 private:
  Vector r_;
  Vector d_;
  Vector image_;
  double first_gradient_ = 0;
};

/// The t >= 0 with |p + t d| = radius, for p inside.
[[nodiscard]] double distance_to_boundary(ConstVectorView p, ConstVectorView d, double radius);

/// The length of p = -(H + shift I)^-1 g, and p.(H + shift I)^-1 p.
struct ShiftedStep {
  double length;
  double weighted_square;
};

/// Sets that p by Cholesky. The length is -1 if H + shift I is not positive definite.
[[nodiscard]] ShiftedStep shifted_step(const Hessian& H, double shift, ConstVectorView g, ShiftedCholesky& cholesky,
                                       VectorView p);

/// Raises the shift from one whose step is too long until the length is within `accuracy` of the radius, and leaves
/// step_at's last call at that shift. 1 / length is nearly linear in the shift, so Newton's method on it takes a few
/// steps and never overshoots (Reinsch; More and Sorensen).
void shift_to_radius(FunctionRef<ShiftedStep(double shift)> step_at, double shift, ShiftedStep step, double radius,
                     double accuracy);

/// The model's least value within the radius, whatever the signs of H's eigenvalues.
void exact_step(const Hessian& H, ConstVectorView g, double radius, ShiftedCholesky& cholesky, VectorView p);

}  // namespace orthant::smooth
