// The QP of an SQP iteration: minimise gradient^T d + d^T H d / 2 under the linearised constraints. Its working set
// carries over from one iteration to the next.
#pragma once

#include "conic/qp/working_set.hpp"
#include "constrained/problem.hpp"

namespace orthant::constrained {

class SqpSubproblem {
 public:
  SqpSubproblem(const Problem& problem, const Point& start);

  /// False if H is not safely positive definite.
  [[nodiscard]] bool set_up(const Point& point, ConstMatrixView H);
  /// For an H that may be indefinite. It is stiffened across the constraints that were last active, which changes no
  /// solution that keeps them, and then shifted if need be.
  [[nodiscard]] bool set_up_convexified(const Point& point, Matrix H);

  /// False if the constraints are inconsistent.
  [[nodiscard]] bool solve();
  /// Lets the rows be violated at this price for each unit.
  [[nodiscard]] bool solve_elastic(double price);
  /// Solves again with the rows' errors at the end of the step taken into account: the second-order correction.
  [[nodiscard]] bool correct(const Point& from, const Point& reached);

  [[nodiscard]] const Vector& step() const { return set_.x; }
  [[nodiscard]] const Vector& multipliers() const { return multipliers_; }
  /// Of row i after the step, to first order.
  [[nodiscard]] double violation(Index i) const;

 private:
  const Problem& problem_;
  qp::Program program_;
  qp::WorkingSet set_;
  ConstMatrixView H_;
  Matrix convexified_;
  double last_shift_ = 0;
  Vector multipliers_;
};

}  // namespace orthant::constrained
