// Judging a point or a ray equation by equation, so that large data in one place hide no error in another.
#pragma once

#include "conic/sdp/cone_product.hpp"

namespace orthant::sdp {

/// What each residual is relative to: its own right side, plus a floor, plus room for the rounding of its terms. The
/// floor is 1 in the caller's units, or the least nonzero right side if that is more.
class Yardsticks {
 public:
  Yardsticks(const std::vector<BlockData>& blocks, ConstVectorView c, const Sizes& sizes);

  /// The worst entry of R, and of trace(F Y) - c. The room is left out where the result is below `enough` without it.
  [[nodiscard]] double primal(const Cones& cones, ConstVectorView x, double enough);
  [[nodiscard]] double dual(const Cones& cones, ConstVectorView residual, double enough);
  /// With the room that dual() last gave.
  [[nodiscard]] double worst_trace(ConstVectorView residual) const;

 private:
  std::vector<Vector> rows_;
  Vector traces_;
  Vector trace_terms_;
  Vector row_scratch_;
};

/// Whether the sum of x F, less F_0, is semidefinite but for rounding.
[[nodiscard]] bool is_feasible(const std::vector<BlockData>& blocks, ConstVectorView x);

/// The blocks of a Y with trace(F_0 Y) = 1 and every other trace 0, if the cones' Y is one once cleaned of noise.
[[nodiscard]] std::optional<std::vector<Matrix>> prove_infeasible(const Cones& cones, Index variables);

/// A d with c^T d = -1 and the sum of d F semidefinite, if x is one once cleaned of noise.
[[nodiscard]] std::optional<Vector> prove_unbounded(const std::vector<BlockData>& blocks, ConstVectorView c,
                                                    const Sizes& sizes, ConstVectorView x);

}  // namespace orthant::sdp
