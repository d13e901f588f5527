// A dense approximation to the Hessian of the Lagrangian. That need not be positive definite, so Powell's damping
// blends each change of the gradient with the one predicted, as far as it takes to keep the approximation so.
#pragma once

#include "constrained/problem.hpp"

namespace orthant::constrained {

class DampedBfgs {
 public:
  explicit DampedBfgs(Index size);

  [[nodiscard]] const Matrix& matrix() const { return B_; }
  [[nodiscard]] bool is_fresh() const { return is_fresh_; }
  /// To a multiple of the identity, for which a gradient of this size makes a step of about the size of x.
  void reset(const Point& at, double weight);
  /// For the Lagrangian weight f - y^T rows.
  void update(const Point& from, const Point& to, double weight, ConstVectorView y);

 private:
  void set_to(double diagonal);

  Matrix B_;
  Vector move_;
  Vector change_;
  Vector predicted_;
  bool is_fresh_ = true;
};

}  // namespace orthant::constrained
