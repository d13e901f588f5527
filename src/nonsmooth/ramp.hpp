// The operator of every built-in separable function is linear on three stretches.
#pragma once

#include <algorithm>

#include "orthant/core/vector.hpp"

namespace orthant::nonsmooth {

struct Ramp {
  double low = 0;
  double high = 0;
  double inner_slope = 0;
  double outer_slope = 1;
  double offset = 0;

  /// It keeps a NaN.
  [[nodiscard]] double operator()(double v) const {
    const double inside = std::min(std::max(v, low), high);
    return outer_slope * (v - inside) + (inner_slope * inside + offset);
  }

  /// On each entry, by SIMD on this thread. x may be v.
  void apply(ConstVectorView v, VectorView x) const;
};

}  // namespace orthant::nonsmooth
