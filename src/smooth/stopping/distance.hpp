// How far a point is from a stationary one, judged from that point alone and with each variable in its own unit.
//
// With r the residual of the first-order conditions, H the Hessian, g the gradient and s the sizes of the variables:
//
//     backward error   max |r_j| / (|H| s + |g|)_j           (Oettli and Prager, Numer. Math. 6, 1964)
//     forward error    max min(|d_j| / s_j, (|H| |d|)_j / (|H| s)_j),   where H d = -r along the constraints
//
// The first finds a variable that has been left behind. The second finds the floor of a narrow valley, where every
// slope looks small beside the walls. H is known only through differences of gradients.
#pragma once

#include "core/scalar.hpp"
#include "smooth/stopping/sizes.hpp"

namespace orthant::stopping {

/// The error that a tolerance allows. A residual understates the error by the condition number, so asking for all of
/// the tolerance's digits would cost a well-posed problem further iterations.
[[nodiscard]] inline double accuracy_for(double tolerance) { return std::pow(tolerance, 0.75); }

/// A problem near the point x.
class Neighbourhood {
 public:
  Neighbourhood() = default;
  Neighbourhood(const Neighbourhood&) = delete;
  Neighbourhood& operator=(const Neighbourhood&) = delete;
  virtual ~Neighbourhood() = default;

  /// Where the next nearby point is to be written.
  [[nodiscard]] virtual VectorView probe() = 0;
  /// The gradient there, or nothing outside the domain. The point may first be moved back into the feasible set.
  [[nodiscard]] virtual ConstVectorView gradient_at_probe() = 0;
  /// Projects v onto the directions in which x is free to move.
  virtual void keep_tangent(VectorView v) = 0;
  /// Whether the bounds and kinks that hold x would still do so with this gradient, which it may overwrite.
  [[nodiscard]] virtual bool stays_held(VectorView /*gradient*/) { return true; }

  ConstVectorView x;
  ConstVectorView start;
  ConstVectorView gradient;  ///< Of the smooth part, or of the Lagrangian.
  ConstVectorView residual;
  /// The magnitudes of the terms that cancel in the residual, if they are not those of `gradient`.
  ConstVectorView terms;
  bool knows_tangents = true;  ///< If not, the caller has to bring the step.
  bool has_exact_gradient = true;
  double value = 0;  ///< Of the function, whose rounding limits a gradient from differences.
  /// The residual is known to no more than this, beside the rounding of its own terms.
  double noise = 0;
  /// The residual is the gradient itself, not what is left when terms cancel, so even its last digits mean something.
  bool is_plain_gradient = false;
};

class Distance {
 public:
  /// `goal` is the error that the caller will accept. `evaluations` is what the solve has spent so far.
  Distance(Neighbourhood& near, double goal, Index evaluations);

  [[nodiscard]] double backward_error();
  /// Estimates d by conjugate gradients, unless the caller has it.
  [[nodiscard]] double forward_error(ConstVectorView known_step = {});
  /// The forward error, for a problem whose objective gives no scale. It also sees a variable in a tiny unit that the
  /// start did not reveal, and is lenient with a degenerate minimum.
  [[nodiscard]] double error();

  /// These follow forward_error(). The second is the decrease that the quadratic model promises.
  [[nodiscard]] ConstVectorView step() const { return step_; }
  [[nodiscard]] double gain() const { return std::abs(kernels::dot(near_.residual, step_)) / 2; }
  /// The preconditioner's step for the variables whose backward error exceeds the goal, and 0 for the others.
  [[nodiscard]] Vector step_for_stragglers();
  /// s^T |H| s: the size of the terms of the function.
  [[nodiscard]] double magnitude();

 private:
  [[nodiscard]] bool multiply(ConstVectorView v, VectorView product);
  void sample_magnitudes(ConstVectorView v, std::uint64_t seed, VectorView magnitudes);
  [[nodiscard]] double scale_of(Index j) const;
  [[nodiscard]] double excess(ConstVectorView residual, Index j) const;
  /// False if the step would free x from a constraint, and so says nothing.
  [[nodiscard]] bool estimate_step();
  [[nodiscard]] double share_of_step();
  [[nodiscard]] ConstVectorView gradient_after(double steps);
  [[nodiscard]] bool model_holds();
  [[nodiscard]] bool is_degenerate();

  Neighbourhood& near_;
  Sizes sizes_;
  double goal_;
  Index most_products_;
  double backward_ = infinity;
  Vector curvature_terms_;  // |H| s, once it has been sampled
  Vector estimate_;
  Vector predicted_;  // the gradient after the step, by the quadratic model
  ConstVectorView step_;
};

/// Spaces the checks of points that have met the tolerance, so that they take at most half of the evaluations.
class CheckSchedule {
 public:
  /// Whether the wait is over, or the residual has fallen by as much as the last check asked.
  [[nodiscard]] bool is_due(Index evaluations, double residual) const {
    return evaluations >= due_at_ || residual <= awaited_residual_;
  }
  /// The check took the count of evaluations from `before` to `after`, and found `excess` times the allowed error.
  void record(Index before, Index after, double residual, double excess) {
    due_at_ = after + (after - before);
    awaited_residual_ = residual / std::max(excess, 2.0);
  }

 private:
  Index due_at_ = 0;
  double awaited_residual_ = 0;
};

}  // namespace orthant::stopping
