// The fused vector passes of a CG step. An empty `diagonal` stands for ones.
#pragma once

#include "orthant/core/vector.hpp"

namespace orthant {

struct ResidualProducts {
  double plain;     ///< r . r
  double weighted;  ///< r . (diagonal r)

  friend ResidualProducts operator+(ResidualProducts a, ResidualProducts b) {
    return {.plain = a.plain + b.plain, .weighted = a.weighted + b.weighted};
  }
};

/// r = r - alpha q
[[nodiscard]] ResidualProducts cg_update_residual(double alpha, ConstVectorView q, ConstVectorView diagonal,
                                                  VectorView r);

/// x = x + step p, and then p = diagonal z + beta p
void cg_advance(double step, double beta, ConstVectorView diagonal, ConstVectorView z, VectorView p, VectorView x);

}  // namespace orthant
