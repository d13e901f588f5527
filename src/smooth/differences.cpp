#include "smooth/differences.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"

namespace orthant::smooth {
namespace {

class Differencer {
 public:
  Differencer(VectorFunction function, ConstVectorView x, ConstVectorView values, const Box& box)
      : function_(function), moved_(x), values_(values), box_(box), first_(values.size()), second_(values.size()) {}

  void along(Index j, double typical, VectorView derivative) {
    constexpr int most_tries = 8;
    const double x = moved_[j];
    const double room = std::max(box_.upper(j) - x, x - box_.lower(j));
    // The cube root of epsilon balances truncation against rounding.
    double step = std::min(std::cbrt(epsilon) * std::max(std::abs(x), typical), room / 2);
    kernels::fill(derivative, 0);
    if (x + step == x) return;
    for (int tries = 0; tries < most_tries; ++tries, step /= 16) {
      if (!by_points(j, step, -step, derivative) && !by_points(j, step, 2 * step, derivative) &&
          !by_points(j, -step, -2 * step, derivative))
        continue;
      if (is_too_bent_ && tries + 1 < most_tries &&
          step / 16 > std::max(std::cbrt(epsilon), 1e4 * epsilon * std::abs(x)))
        continue;
      // A variable that only happens to be tiny changes the function by less than its rounding error.
      const double wide = std::min(std::cbrt(epsilon), room / 2);
      const bool drowned =
          step * kernels::norm_inf(derivative) < 1e-13 * kernels::norm_inf(values_) && step < wide / 100;
      if (drowned) static_cast<void>(by_points(j, wide, -wide, derivative) || by_points(j, wide, 2 * wide, derivative));
      return;
    }
    kernels::fill(derivative, std::numeric_limits<double>::quiet_NaN());
  }

 private:
  /// The slope at x of the parabola through x, x + a and x + b. False if either is outside.
  bool by_points(Index j, double a, double b, VectorView derivative) {
    const double x = moved_[j];
    if (box_.clamp(j, x + a) != x + a || box_.clamp(j, x + b) != x + b) return false;
    const auto sample = [&](double& offset, VectorView values) {
      moved_[j] = x + offset;
      offset = moved_[j] - x;
      function_(moved_, values);
      moved_[j] = x;
      return offset != 0 && find_non_finite(values) < 0;
    };
    if (!sample(a, first_) || !sample(b, second_) || a == b) return false;
    double bend = 0;
    for (Index i = 0; i < derivative.size(); ++i) {
      const double first_slope = (first_[i] - values_[i]) / a;
      const double second_slope = (second_[i] - values_[i]) / b;
      derivative[i] = (b * first_slope - a * second_slope) / (b - a);
      bend = std::max(bend, std::abs(a * (first_slope - second_slope)));
    }
    is_too_bent_ = bend > 1e-4 * std::max(kernels::norm_inf(values_), kernels::norm_inf(first_));
    return true;
  }

  VectorFunction function_;
  Vector moved_;
  ConstVectorView values_;
  const Box& box_;
  Vector first_;
  Vector second_;
  /// Whether the last step spanned a whole feature, as it can for a variable with a large offset.
  bool is_too_bent_ = false;
};

}  // namespace

void differentiate(VectorFunction function, ConstVectorView x, ConstVectorView values, ConstVectorView typical,
                   const Box& box, MatrixView derivatives) {
  Differencer differencer(function, x, values, box);
  for (Index j = 0; j < x.size(); ++j) differencer.along(j, typical[j], derivatives.column(j));
}

Vector typical_sizes(ConstVectorView x0) {
  Vector sizes(x0);
  for (double& size : sizes) size = size != 0 ? std::abs(size) / 10 : 1;
  return sizes;
}

}  // namespace orthant::smooth
