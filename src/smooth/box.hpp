// Bounds on the variables.
#pragma once

#include <algorithm>

#include "core/scalar.hpp"
#include "orthant/core/vector.hpp"

namespace orthant::smooth {

/// Borrows its arrays. An empty one means no bounds on that side.
class Box {
 public:
  Box() = default;
  Box(ConstVectorView lower, ConstVectorView upper, Index size);

  [[nodiscard]] bool is_bounded() const { return !lower_.empty() || !upper_.empty(); }
  [[nodiscard]] double lower(Index i) const { return lower_.empty() ? -infinity : lower_[i]; }
  [[nodiscard]] double upper(Index i) const { return upper_.empty() ? infinity : upper_[i]; }
  [[nodiscard]] double clamp(Index i, double x) const { return std::min(std::max(x, lower(i)), upper(i)); }
  void project(VectorView x) const;

  /// Whether a bound stops x from moving against this entry of the gradient.
  [[nodiscard]] bool holds(Index i, double x, double gradient) const {
    return (x <= lower(i) && gradient >= 0) || (x >= upper(i) && gradient <= 0);
  }
  /// The largest entry of the gradient among the variables that are not held.
  [[nodiscard]] double projected_norm(ConstVectorView x, ConstVectorView gradient) const;
  /// The largest t for which x + t d is inside.
  [[nodiscard]] double longest_step(ConstVectorView x, ConstVectorView d) const;

 private:
  ConstVectorView lower_;
  ConstVectorView upper_;
};

}  // namespace orthant::smooth
