// Newton's equations of both barrier methods, [W + H, J^T; J, -G] for diagonal H and G. Unless that matrix has as
// many negative eigenvalues as J has rows, the step may lead to a saddle point, and W is shifted until it has.
#pragma once

#include "conic/qp/kkt_solver.hpp"
#include "constrained/problem.hpp"

namespace orthant::constrained {

/// Powers of two that bring the derivatives at the start near 1.
struct Scales {
  double objective = 1;
  Vector rows;

  explicit Scales(const Point& start);
};

class NewtonSystem {
 public:
  /// The rows of J are scaled. The diagonal entry of a fixed variable is ignored, and its step is 0.
  [[nodiscard]] bool factorize(const qp::Program& bounds, SparseMatrix W, const SparseMatrix& J, const Scales& scales,
                               ConstVectorView diagonal);
  void solve(ConstVectorView b, VectorView x);
  [[nodiscard]] bool is_shifted() const { return is_shifted_; }

 private:
  qp::Program matrices_;
  qp::KktSolver kkt_{qp::KktSolver::Kind::nonconvex};
  Vector diagonal_;
  Vector allowed_;
  double last_shift_ = 0;
  bool is_shifted_ = false;
};

}  // namespace orthant::constrained
