// The one loop behind `minimize`. A Stepper gets from one point to the next; the loop decides when to stop.
#pragma once

#include <memory>

#include "core/iteration_loop.hpp"
#include "smooth/evaluator.hpp"

namespace orthant::smooth {

inline constexpr Ending no_step{Status::line_search_failed,
                                "no step lowers the objective; check_derivatives shows if the gradient is wrong"};
inline constexpr Ending bad_hessian{Status::non_finite,
                                    "the Hessian is NaN or infinite; check it with check_derivatives"};

/// What a method knows about the current point, beyond its gradient.
struct Assessment {
  std::optional<Ending> failure{};
  /// Newton's decrement, where the Hessian is positive definite. His step comes with it, and with constraints always.
  std::optional<double> decrement{};
  ConstVectorView newton_step{};
  /// With constraints: the gradient of the Lagrangian, and whether they hold.
  std::optional<ConstVectorView> lagrangian_gradient{};
  bool is_feasible = true;
};

class Stepper {
 public:
  Stepper() = default;
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  virtual ~Stepper() = default;

  /// Called once at each point, before step().
  virtual Assessment assess(const Iterate& /*point*/) { return {}; }
  /// Writes the next point, or says why there is none.
  virtual std::optional<Ending> step(const Iterate& point, Iterate& next) = 0;

  /// The next point does not come from step(), so what the method remembers of its path is void.
  virtual void restart() {}

  /// If not, the loop keeps the best point.
  [[nodiscard]] virtual bool always_descends() const { return true; }
  /// If so, the loop does not take a saddle point for a minimum.
  [[nodiscard]] virtual bool sees_curvature() const { return false; }
};

/// Fills in the report that the evaluator counts in, and returns the best point.
[[nodiscard]] Vector descend(Stepper& stepper, Evaluator& evaluator, ConstVectorView x0, const MinimizeOptions& options,
                             Stopwatch clock, MinimizeReport& report);

/// For any method but `automatic`.
[[nodiscard]] std::unique_ptr<Stepper> make_stepper(MinimizeMethod method, Evaluator& evaluator,
                                                    const MinimizeOptions& options);
[[nodiscard]] std::unique_ptr<Stepper> make_heavy_ball(Evaluator& evaluator, const MinimizeOptions& options);
[[nodiscard]] std::unique_ptr<Stepper> make_nesterov(Evaluator& evaluator, const MinimizeOptions& options);
[[nodiscard]] std::unique_ptr<Stepper> make_trust_region(MinimizeMethod method, Evaluator& evaluator,
                                                         const MinimizeOptions& options);

}  // namespace orthant::smooth
