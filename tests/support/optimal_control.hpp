// Van der Pol's oscillator under a bounded control, by Euler's rule: a large, sparse, nonconvex program.
#pragma once

#include "orthant/constrained/nonlinear_program.hpp"

namespace orthant::testing {

/// Step k has the variables u, and then p and v at its end; and the constraints on p and on v.
///
///     minimise the sum of (u^2 + p^2 + v^2) / 2     p' = v     v' = (1 - p^2) v - p + u     |u| <= 1     v >= -0.25
class OptimalControl {
 public:
  explicit OptimalControl(Index steps) : steps_(steps), h_(10 / static_cast<double>(steps)) {}

  [[nodiscard]] Index variables() const { return 3 * steps_; }
  [[nodiscard]] Index constraints() const { return 2 * steps_; }
  [[nodiscard]] static double lower(Index j) { return j % 3 == 1 ? -1e20 : (j % 3 == 0 ? -1 : -0.25); }
  [[nodiscard]] static double upper(Index j) { return j % 3 == 0 ? 1 : 1e20; }

  void values(const double* x, double* c) const;
  [[nodiscard]] std::vector<SparseEntry> jacobian(const double* x) const;
  /// The lower triangle of the weighted sum of the constraints' Hessians.
  [[nodiscard]] std::vector<SparseEntry> curvature(const double* x, const double* weights) const;

  /// It borrows this object.
  [[nodiscard]] NonlinearProgram program() const;
  /// The worst of the violation, the stationarity in the free variables, and the relative gap in the others, for the
  /// Lagrangian f - y^T c.
  [[nodiscard]] double error(const double* x, const double* y) const;

 private:
  Index steps_;
  double h_;
};

}  // namespace orthant::testing
