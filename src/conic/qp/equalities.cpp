// A QP with equalities alone is one KKT system. It is factorized once; further iterations only refine.
#include "conic/qp/methods.hpp"
#include "core/kernels.hpp"

namespace orthant::qp {

Ending solve_equalities(Attempt& attempt, KktSolver& kkt) {
  constexpr int rounds = 4;
  // Without pivoting, the factor grows by one over the product of the two, which must not use up all the digits (Gill,
  // Saunders and Shinnerl, SIAM J. Matrix Anal. 17, 1996). Refinement removes the second much faster than the first.
  constexpr Regularization stable{.primal = 1e-9, .dual = 1e-5};
  const Program& program = attempt.program();
  const Index n = program.n();
  const Index m = program.m();
  Point point = Point::zero(program);
  Vector right_side = program.lower;
  kernels::axpby(-1, program.c, 0, right_side.segment(0, n));
  Vector solution(n + m);
  Vector allowed(n + m);
  std::optional<Status> limit = attempt.limit_reached();
  if (limit || !kkt.factorize(allowed, stable)) {
    attempt.submit(point, infinity);
    return limit ? Ending{*limit} : gave_up(attempt);
  }
  kkt.solve(right_side, solution);
  for (int round = 0; round < rounds && !limit; ++round) {
    const double accuracy = std::max(1e-5 * attempt.tolerance(), 4 * epsilon);
    kernels::fill(allowed, accuracy * (1 + kernels::norm_inf(right_side)));
    const double scaled_error = accuracy * kkt.refine(right_side, solution, allowed, 10).error;
    kernels::copy(solution.segment(0, n), point.x);
    kernels::axpby(-1, solution.segment(n, m), 0, point.multipliers.segment(n, m));
    attempt.record(attempt.submit(point, scaled_error), point.x);
    if (attempt.is_solved()) break;
    limit = attempt.limit_reached();
  }
  return limit ? Ending{*limit} : gave_up(attempt);
}

}  // namespace orthant::qp
