// How far a positive definite X = L L^T can move along D: -1 over the least eigenvalue of L^-1 D L^-T, which a few
// steps of Lanczos's method estimate (Toh).
#pragma once

#include "core/function_ref.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant::sdp {

class StepBound {
 public:
  explicit StepBound(Index order);

  /// multiply(v, w) sets w = D v. The estimate errs on the long side, and is rough above `enough`.
  [[nodiscard]] double operator()(const Matrix& L, FunctionRef<void(const double*, double*)> multiply, double enough);

 private:
  [[nodiscard]] double least_ritz_value(Index size, double above) const;

  Matrix basis_;
  Vector work_;
  Vector diagonal_;
  Vector subdiagonal_;
};

}  // namespace orthant::sdp
