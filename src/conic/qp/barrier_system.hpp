// The perturbed optimality conditions that the interior-point method follows, and Newton's equations for them.
//
// With v = (x, s), and a gap t and a multiplier z for each finite bound b, on the side sign = 1 or -1:
//
//     A x = s        sign (v - b) = t        (Q x + c - A^T y, y) = sum of sign z        t z = target
//
// The s of an equality is a constant. Eliminating t, z and s folds the bounds into the diagonal of the KKT matrix.
#pragma once

#include "conic/qp/kkt_solver.hpp"

namespace orthant::qp {

/// A point, or a step from one.
struct Iterate {
  Vector v;
  Vector y;
  Vector t;
  Vector z;
};

/// How far an iterate is from optimal, in the scaled program.
struct Standing {
  double mu = 0;  ///< The mean of t z.
  double primal = 0;
  double dual = 0;
  double gap = 0;
  double complementarity = 0;  ///< The share of the gap that is t z.

  [[nodiscard]] double error() const { return max_or_nan(primal, max_or_nan(dual, gap)); }
};

class BarrierSystem {
 public:
  BarrierSystem(const Program& program, KktSolver& kkt, double objective_floor);

  [[nodiscard]] Iterate zero() const;
  /// Mehrotra's: least-squares points, shifted inside.
  [[nodiscard]] Iterate starting_point();
  void copy_point(const Iterate& at, Point& point) const;

  /// Computes the residuals, which the functions below use.
  Standing evaluate(const Iterate& at);
  /// False if no regularisation gives a factor.
  bool factorize(const Iterate& at, double caution);
  /// The step that removes all residuals and changes each t z by `change`, to first order.
  /// With `refined`, returns how that went.
  KktSolver::Refinement solve(const Iterate& at, ConstVectorView change, Iterate& step, bool refined);
  /// Checks a step that solve() gave for this change, and refines it if need be.
  KktSolver::Refinement refine(const Iterate& at, ConstVectorView change, Iterate& step);

 private:
  void form_right_side(const Iterate& at, ConstVectorView change);
  void recover_step(const Iterate& at, ConstVectorView change, Iterate& step) const;

  const Program& program_;
  KktSolver& kkt_;
  Index n_;
  Index m_;
  double objective_floor_;
  BasicVector<Bound> bounds_;
  Standing standing_;
  double x_size_ = 1;
  double y_size_ = 1;
  Vector row_residual_;
  Vector bound_residual_;
  Vector dual_residual_;
  Vector curvature_;  // Q x
  Vector inverse_gaps_;
  Vector diagonal_;
  Vector allowed_;
  Vector pull_;  // the right side of each variable's and each s's equation
  Vector right_side_;
  Vector solution_;
};

}  // namespace orthant::qp
