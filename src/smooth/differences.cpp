#include "smooth/differences.hpp"

#include <vector>

#include "core/checks.hpp"
#include "core/kernels.hpp"

namespace orthant::smooth {
namespace {

class Differencer {
 public:
  Differencer(VectorFunction function, ConstVectorView x, ConstVectorView values, const Box& box, Order order)
      : function_(function),
        moved_(x),
        values_(values),
        box_(box),
        order_(order),
        first_(values.size()),
        second_(values.size()) {}

  void along(Index j, double typical, VectorView derivative) {
    constexpr int most_tries = 8;
    const double x = moved_[j];
    const double room = std::max(box_.upper(j) - x, x - box_.lower(j));
    // The cube root of epsilon balances truncation against rounding.
    double step = std::min(std::cbrt(epsilon) * std::max(std::abs(x), typical), room / 2);
    kernels::fill(derivative, 0);
    if (x + step == x) return;
    for (int tries = 0; tries < most_tries; ++tries, step /= 16) {
      if (!by_step(j, step, derivative)) continue;
      if (is_too_bent_ && tries + 1 < most_tries &&
          step / 16 > std::max(std::cbrt(epsilon), 1e4 * epsilon * std::abs(x)))
        continue;
      // A variable that only happens to be tiny changes the function by less than its rounding error.
      const double wide = std::min(std::cbrt(epsilon), room / 2);
      const bool drowned =
          step * kernels::norm_inf(derivative) < 1e-13 * kernels::norm_inf(values_) && step < wide / 100;
      if (drowned) static_cast<void>(by_points(j, wide, -wide, derivative) || by_points(j, wide, 2 * wide, derivative));
      if (order_ == Order::first) widen(j, drowned ? wide : step, derivative);
      return;
    }
    kernels::fill(derivative, std::numeric_limits<double>::quiet_NaN());
  }

  /// Whether any sample has differed from the values by more than rounding.
  bool has_seen_change = false;
  /// Unless this is set, only a value so large that its rounding error alone makes a slope counts as lost.
  bool widens_all = false;

 private:
  bool by_step(Index j, double step, VectorView derivative) {
    return by_points(j, step, -step, derivative) || by_points(j, step, 2 * step, derivative) ||
           by_points(j, -step, -2 * step, derivative);
  }

  /// Whether the last samples of value i are too close to it to give three digits of a slope.
  [[nodiscard]] bool is_lost(Index i) const {
    return std::max(std::abs(first_[i] - values_[i]), std::abs(second_[i] - values_[i])) <
           1e3 * epsilon * std::abs(values_[i]);
  }

  /// Under a huge constant, a value does not change over the usual step. Such entries take ever longer ones.
  void widen(Index j, double step, VectorView derivative) {
    std::vector<Index> lost;
    for (Index i = 0; i < derivative.size(); ++i) {
      if (!is_lost(i)) {
        has_seen_change = true;
      } else if (widens_all || epsilon * std::abs(values_[i]) > 1e-3 * step) {
        lost.push_back(i);
      }
    }
    if (lost.empty()) return;
    const double longest = std::max(std::abs(moved_[j]), 1.0) / 2;
    Vector wider(derivative.size());
    while (!lost.empty() && step < longest) {
      step = std::min(8 * step, longest);
      if (!by_step(j, step, wider)) return;
      for (const Index i : lost) derivative[i] = wider[i];
      std::erase_if(lost, [&](Index i) { return !is_lost(i); });
    }
  }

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
  Order order_;
  Vector first_;
  Vector second_;
  /// Whether the last step spanned a whole feature, as it can for a variable with a large offset.
  bool is_too_bent_ = false;
};

}  // namespace

void differentiate(VectorFunction function, ConstVectorView x, ConstVectorView values, ConstVectorView typical,
                   const Box& box, MatrixView derivatives, Order order) {
  Differencer differencer(function, x, values, box, order);
  for (const bool widens_all : {false, true}) {
    differencer.widens_all = widens_all;
    for (Index j = 0; j < x.size(); ++j) differencer.along(j, typical[j], derivatives.column(j));
    if (differencer.has_seen_change || order == Order::second) return;
  }
}

Vector typical_sizes(ConstVectorView x0) {
  Vector sizes(x0);
  for (double& size : sizes) size = size != 0 ? std::abs(size) / 10 : 1;
  return sizes;
}

}  // namespace orthant::smooth
