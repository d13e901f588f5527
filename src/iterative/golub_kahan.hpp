// The frame around LSQR and LSMR, which minimise |A x - b|^2 + damping^2 |x|^2.
//
// Both build on Golub and Kahan's bidiagonalisation, here of [A; damping I], so that a start other than zero is
// damped correctly. As for square systems, only a recomputed residual decides convergence.
#pragma once

#include "iterative/krylov.hpp"

namespace orthant {

/// beta u = A v - alpha u, and alpha v = A^T u - beta v, with u and v of length 1.
class Bidiagonalization {
 public:
  Bidiagonalization(const LinearOperator& A, double damping, WorkspaceLease& memory);

  /// Starts from the residual of x. Returns |b - A x|, without the damping.
  double start(ConstVectorView b, ConstVectorView x);
  void step();

  [[nodiscard]] double alpha() const { return alpha_; }
  [[nodiscard]] double beta() const { return beta_; }
  [[nodiscard]] ConstVectorView v() const { return v_; }
  [[nodiscard]] bool is_finite() const { return std::isfinite(alpha_) && std::isfinite(beta_); }
  /// A lower bound on the norm of [A; damping I], from the products so far.
  [[nodiscard]] double norm() const { return norm_; }

 private:
  void normalize_u_and_update_v();

  const detail::OperatorModel& A_;
  double damping_;
  VectorView u_;  // the rows of A, and then those of the damping
  VectorView v_;
  VectorView image_;
  VectorView preimage_;
  double alpha_ = 0;
  double beta_ = 0;
  double norm_ = 0;
};

struct GolubKahanCycle {
  Bidiagonalization& process;
  VectorView x;
  MatrixView directions;  ///< Two columns of scratch.
  double b_norm;
  IterationLoop& loop;

  /// The smaller of |r| / |b| and |A^T r| / (|A| |r|). Each is a backward error.
  [[nodiscard]] double measure(double residual, double gradient) const {
    return gradient == 0 ? 0 : std::min(residual / b_norm, gradient / residual / process.norm());
  }
};

using GolubKahanMethod = std::optional<Ending> (*)(const GolubKahanCycle&);
std::optional<Ending> run_lsqr(const GolubKahanCycle& cycle);
std::optional<Ending> run_lsmr(const GolubKahanCycle& cycle);

struct GolubKahanOutcome {
  Ending ending;
  double backward_error = 0;
  double residual_norm = 0;
  double angle = 0;
};

class GolubKahanSolver {
 public:
  GolubKahanSolver(const LinearOperator& A, double damping, WorkspaceLease& memory)
      : process_(A, damping, memory), directions_(memory.matrix(A.cols(), 2)) {}

  GolubKahanOutcome solve(GolubKahanMethod method, ConstVectorView b, VectorView x, IterationLoop& loop);

 private:
  Bidiagonalization process_;
  MatrixView directions_;
};

}  // namespace orthant
