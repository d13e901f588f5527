// What the methods for f + g share: the proximal gradient step, the test of its result, and the best point.
#pragma once

#include <span>

#include "core/iteration_loop.hpp"
#include "nonsmooth/composite_check.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "smooth/evaluator.hpp"
#include "smooth/stopping/runaway.hpp"

namespace orthant::nonsmooth {

/// A point that came out of g's operator, so that a subgradient of f + g is known there.
struct ProximalPoint : smooth::Iterate {
  using Iterate::Iterate;

  double nonsmooth_value = infinity;
  double subgradient_norm = infinity;

  [[nodiscard]] double objective() const { return value + nonsmooth_value; }
};

class CompositeRun {
 public:
  /// With a `target`, the run ends when the subgradient is that small, whatever the loop's tolerance.
  CompositeRun(const Objective& f, const Model& g, ConstVectorView x0, IterationLoop& loop,
               std::optional<double> target = {});

  [[nodiscard]] smooth::Evaluator& f() { return f_; }
  [[nodiscard]] const Model& g() const { return g_; }
  [[nodiscard]] Index size() const { return f_.size(); }

  /// Evaluates x0, or its image under g's operator if f is not finite there. False if neither will do.
  [[nodiscard]] bool start(smooth::Iterate& point);

  struct Trial {
    bool is_acceptable;  ///< Whether f stays below its quadratic model.
    double curvature;    ///< Of f along the step.
  };
  /// One proximal gradient step of the current length.
  Trial try_step(const smooth::Iterate& from, ProximalPoint& to);
  /// Shortens the step after a failure. False if it has become too short to matter.
  [[nodiscard]] bool shorten(const Trial& failed);
  /// Tries and shortens until it succeeds. Then it lengthens the next step, if this one left room.
  [[nodiscard]] bool step_safely(const smooth::Iterate& from, ProximalPoint& to);
  void lengthen(const Trial& passed);

  /// Whether the last step was so short that its subgradient may be the rounding error of x.
  [[nodiscard]] bool is_blurred(const ProximalPoint& point) const;
  /// Takes the last step again with its own length for each block of a separable g, if that gives a smaller
  /// subgradient.
  void sharpen(const smooth::Iterate& from, std::span<const Index> offsets, ConstVectorView curvatures,
               ProximalPoint& to);

  /// Counts an iteration that ended at `point`. Returns why the run is over, if it is.
  [[nodiscard]] std::optional<Ending> arrive(const ProximalPoint& point);
  [[nodiscard]] std::optional<Status> limit_reached() const { return loop_.limit_reached(); }

  /// The point that converged, or else the lowest.
  [[nodiscard]] CompositeSolution solution() &&;

  double known_curvature = 0;  ///< Of f in some direction, where the steps may not show it.
  double step = 0;             ///< Chosen by start() if it is 0.

 private:
  [[nodiscard]] double stationarity(const ProximalPoint& point) const;
  [[nodiscard]] double checked_stationarity(const ProximalPoint& point);

  MinimizeReport counts_;
  smooth::Evaluator f_;
  const Model& g_;
  IterationLoop& loop_;
  std::optional<double> target_;
  CompositeCheck check_;
  stopping::RunawayDetector runaway_;
  Vector subgradient_;  // after the last step
  double first_step_ = 0;
  double first_norm_ = 0;
  double largest_curvature_ = 0;
  CompositeSolution best_;
};

inline constexpr Ending no_finite_start{Status::non_finite,
                                        "the smooth term or its gradient is not finite at x0; start inside the domain"};
inline constexpr Ending no_step{Status::line_search_failed,
                                "no step lowers the objective; is the gradient right, and the operator?"};

[[nodiscard]] Ending proximal_gradient(CompositeRun& run, const CompositeOptions& options);
[[nodiscard]] Ending proximal_newton(CompositeRun& run);
[[nodiscard]] Ending coordinate_descent(CompositeRun& run, const CompositeOptions& options);

/// Improves x by the accelerated method, for another method's subproblem. `step` carries over from one call to the
/// next. Returns the norm of the subgradient that is left.
double solve_inner(const Objective& f, const Model& g, VectorView x, double& step, double target, Index max_iterations);

}  // namespace orthant::nonsmooth
