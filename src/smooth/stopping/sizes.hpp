// The size against which the error in each variable is judged.
#pragma once

#include <algorithm>

#include "core/kernels.hpp"
#include "core/scalar.hpp"

namespace orthant::stopping {

/// A variable's size is its magnitude, so that its unit does not matter. One that tends to 0 would then never be
/// accurate, so each size has a floor. The start can lower that floor, as tiny units need, but never raise it.
class Sizes {
 public:
  /// Borrows both.
  Sizes(ConstVectorView x, ConstVectorView start) : x_(x), start_(start) {
    const double largest = std::max(kernels::norm_inf(x), kernels::norm_inf(start));
    unit_ = largest > 0 ? std::min(largest, 1.0) : 1;
  }

  /// What the start suggests of the variable's unit. A start at 0 suggests nothing.
  [[nodiscard]] double unit(Index j) const {
    return start_[j] == 0 ? unit_ : std::clamp(std::abs(start_[j]), least_unit * unit_, unit_);
  }
  [[nodiscard]] double largest_unit() const { return unit_; }
  [[nodiscard]] double operator[](Index j) const { return std::abs(x_[j]) + floor_share * unit(j); }

  /// At the default tolerance, this holds a variable that is 0 to that tolerance times its unit.
  static constexpr double floor_share = 1e-2;

 private:
  /// An entry of a start that is still smaller is more likely a rounded 0 than a tiny unit.
  static constexpr double least_unit = 1e-6;

  ConstVectorView x_;
  ConstVectorView start_;
  double unit_;
};

}  // namespace orthant::stopping
