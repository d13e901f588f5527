// The factors of Goldfarb and Idnani's method. For a positive definite H and the normals N of the working
// constraints they are J and a triangular R with J J^T = H^-1 and J^T N = [R; 0]. Adding or dropping a constraint
// updates them by rotations, in O(n^2) operations.
#pragma once

#include "orthant/core/matrix.hpp"

namespace orthant::qp {

class WorkingFactors {
 public:
  /// With no constraints. False if H is not safely positive definite; the factors are then void.
  [[nodiscard]] bool reset(ConstMatrixView H);
  [[nodiscard]] Index count() const { return count_; }

  /// Takes in the normal of a constraint, for the next three functions. Returns normal^T (its primal step), which is
  /// 0 if the working normals span it.
  double consider(ConstVectorView normal);
  /// How x and the working multipliers change as the considered constraint's multiplier grows by 1.
  void primal_step(VectorView step) const;
  void dual_step(VectorView step) const;
  void add_considered();
  void drop(Index position);

  /// The step that minimises the model with this gradient while the working constraints change by `shortfall`, which
  /// it overwrites with their multipliers.
  void minimize(ConstVectorView gradient, VectorView shortfall, VectorView step);

 private:
  void solve_with_r(VectorView b) const;
  void rotate_columns(Index first, double c, double s);

  Matrix J_;
  Matrix R_;
  Vector image_;  // J^T normal
  Index count_ = 0;
};

}  // namespace orthant::qp
