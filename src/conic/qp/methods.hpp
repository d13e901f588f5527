// The LP and QP methods. Each submits its best point to the attempt, however it ends.
#pragma once

#include "conic/qp/attempt.hpp"
#include "conic/qp/kkt_solver.hpp"

namespace orthant::qp {

/// Careful steps stay further from the boundary, and in a QP are equal in both spaces.
enum class Pace { brisk, careful };

/// `kkt` has loaded the attempt's program, and `start` is empty or in its terms.
[[nodiscard]] Ending interior_point(Attempt& attempt, KktSolver& kkt, Pace pace = Pace::brisk);
[[nodiscard]] Ending active_set(Attempt& attempt, ConstVectorView start);
[[nodiscard]] Ending projected_newton(Attempt& attempt, KktSolver& kkt, ConstVectorView start, Index patience);
[[nodiscard]] Ending solve_equalities(Attempt& attempt, KktSolver& kkt);

/// What a method says when it has nothing left to try.
[[nodiscard]] inline Ending gave_up(const Attempt& attempt) {
  if (attempt.is_solved()) return {Status::converged};
  return {Status::inaccurate,
          "rounding errors keep the method from reaching the tolerance; rescale the largest entries and bounds, loosen "
          "it, or take another method"};
}

}  // namespace orthant::qp
