// Newton's method subject to A x = b, from a start that need not satisfy it (Boyd and Vandenberghe, chapter 10).
#pragma once

#include "smooth/descent.hpp"

namespace orthant::smooth {

/// Solves [H A^T; A 0] [d; y] = [-g; -r] at a point, where r = A x - b.
class NewtonSystem {
 public:
  NewtonSystem() = default;
  NewtonSystem(const NewtonSystem&) = delete;
  NewtonSystem& operator=(const NewtonSystem&) = delete;
  virtual ~NewtonSystem() = default;

  struct Outcome {
    double curvature;  ///< d.H d, with any shift; not finite if H was not.
    bool is_shifted = false;
  };

  /// `g` is the gradient plus A^T times the multipliers so far, so y is their correction.
  virtual Outcome solve(const Iterate& point, ConstVectorView g, ConstVectorView r, VectorView d, VectorView y) = 0;
};

/// For the evaluator's own Hessian. It borrows both.
[[nodiscard]] std::unique_ptr<NewtonSystem> make_kkt_system(Evaluator& evaluator, const SparseMatrix& A);

struct Equalities {
  LinearOperator A;
  ConstVectorView b;
  double norm = 0;  ///< |A|_inf, needed only without the entries.
  const SparseMatrix* entries = nullptr;

  /// It borrows both.
  [[nodiscard]] static Equalities of(const SparseMatrix& A, ConstVectorView b);

  [[nodiscard]] Vector residual(ConstVectorView x) const;
  /// Whether the residual is at most this share of |A| |x| + |b|: row by row, if the entries are known.
  [[nodiscard]] bool hold(ConstVectorView x, ConstVectorView r, double share = 1e-11) const;
};

/// With `stop_when_feasible` it ends as `stopped` at the first point that satisfies the constraints.
[[nodiscard]] Vector equality_newton(Evaluator& evaluator, NewtonSystem& system, const Equalities& constraints,
                                     ConstVectorView x0, const MinimizeOptions& options, Stopwatch clock,
                                     MinimizeReport& report, bool stop_when_feasible = false);

}  // namespace orthant::smooth
