// Judging an answer, or a claim that there is none, from the program's data alone.
#pragma once

#include "conic/measures.hpp"
#include "conic/qp/program.hpp"

namespace orthant::qp {

/// Rows that are nearly parallel, or a Q that is merely ill-conditioned, must not pass as leaving a way open.
inline constexpr double ray_tolerance = 1e-13;

/// x is within its bounds, and every multiplier is admissible.
[[nodiscard]] Measures measure(const Program& program, const Point& point);

/// The primal residual without any room for rounding, which a huge x would widen.
[[nodiscard]] double plain_violation(const Program& program, ConstVectorView x);

/// Whether these admissible weights of the rows prove that no x is feasible (Farkas), if need be after a relative
/// change of at most `tolerance` in each entry of A. `x` is a nearly feasible point, which sizes that change's effect.
[[nodiscard]] bool proves_infeasible(const Program& program, ConstVectorView y, ConstVectorView x, double tolerance);

/// Whether the objective falls without end along d while no constraint tightens, with the same allowance for A and Q.
[[nodiscard]] bool proves_unbounded(const Program& program, ConstVectorView d, double tolerance = ray_tolerance);

/// What a gap is relative to where the objective is 0: its largest coefficient, but at most 1.
[[nodiscard]] double objective_floor(const Program& program);

}  // namespace orthant::qp
