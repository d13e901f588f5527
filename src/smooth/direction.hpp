// A method that proposes a direction, and leaves the step to a line search.
#pragma once

#include "smooth/descent.hpp"

namespace orthant::smooth {

class Direction {
 public:
  Direction() = default;
  Direction(const Direction&) = delete;
  Direction& operator=(const Direction&) = delete;
  virtual ~Direction() = default;

  /// As in Stepper.
  virtual Assessment assess(const Iterate& /*point*/) { return {}; }
  [[nodiscard]] virtual bool sees_curvature() const { return false; }

  /// `d` still holds the last direction. Returns whether its length means something, so that 1 is the step to try.
  virtual bool propose(const Iterate& point, VectorView d) = 0;
  /// Sees the step that was taken.
  virtual void learn(const Iterate& /*from*/, const Iterate& /*to*/) {}
  /// Drops what it has learnt, after a failure. Returns whether there was anything.
  virtual bool forget() { return false; }

  [[nodiscard]] virtual LineSearch usual_search() const { return LineSearch::strong_wolfe; }
  /// The share of the first slope that a Wolfe search may leave.
  [[nodiscard]] virtual double curvature() const { return 0.9; }
};

using DirectionPointer = std::unique_ptr<Direction>;

[[nodiscard]] DirectionPointer make_steepest(MinimizeMethod method, Index size, const MinimizeOptions& options);
[[nodiscard]] DirectionPointer make_conjugate(MinimizeMethod method);
[[nodiscard]] DirectionPointer make_dense_quasi_newton(MinimizeMethod method, Index size);
[[nodiscard]] DirectionPointer make_lbfgs(Index size, Index memory);
[[nodiscard]] DirectionPointer make_lbfgsb(Index size, Index memory, const Box& box);
[[nodiscard]] DirectionPointer make_newton(Evaluator& evaluator);
[[nodiscard]] DirectionPointer make_newton_cg(Evaluator& evaluator);

}  // namespace orthant::smooth
