// What the barrier, interior-point and augmented Lagrangian methods start from.
#pragma once

#include "constrained/newton_system.hpp"
#include "constrained/run.hpp"

namespace orthant::constrained {

/// The current point of a run, and the units in which a method sees the problem.
class ScaledMethod {
 protected:
  ScaledMethod(Run& run, Point start)
      : run_(run),
        problem_(run.problem),
        limits_(problem_.bounds()),
        n_(problem_.n()),
        m_(problem_.m()),
        at_(std::move(start)),
        scales_(at_) {}

  /// Of a variable, or from n on of a row.
  [[nodiscard]] double scale_of(Index k) const { return k < n_ ? 1 : scales_.rows[k - n_]; }

  Run& run_;
  Problem& problem_;
  const qp::Program& limits_;
  Index n_;
  Index m_;
  Point at_;
  Scales scales_;
};

inline constexpr Ending no_newton_system{
    Status::stalled, "no shift of the Hessian gives a usable Newton system; check the Hessians, or take sqp"};

}  // namespace orthant::constrained
