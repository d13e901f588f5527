// The simplex and the l1 ball, without sorting. Each projection subtracts a level at which the excess, a convex
// piecewise linear function, equals the total. Newton's method finds it from below in a few passes (Michelot).
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/proximal_model.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nonsmooth/operators/simplex.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

/// The sum of the positive parts of (v or |v|) - top + depth, and how many there are.
std::array<double, 2> sum_excess(const double* v, Index size, bool by_magnitude, double top, double depth) {
  auto count = Doubles::zero();
  const double excess = sum_over_registers(size, [&](auto lanes, Index i, auto total) HWY_ATTR {
    const auto entry = by_magnitude ? hn::Abs(lanes.load(v + i)) : lanes.load(v + i);
    const auto above = hn::Add(hn::Sub(entry, lanes.all(top)), lanes.all(depth));
    const auto counts = hn::And(hn::Gt(above, lanes.zero()),
                                hn::FirstN(lanes.tag, static_cast<size_t>(std::min(size - i, lanes.count()))));
    count = hn::Add(count, hn::IfThenElseZero(counts, lanes.all(1)));
    return hn::Add(total, hn::IfThenElseZero(counts, above));
  });
  return {excess, Doubles::sum(count)};
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(sum_excess);

namespace nonsmooth {
namespace {

/// The level is top - depth. Kept apart, they lose no digit when the entries dwarf the total.
struct Level {
  double top;
  double depth;
};

double largest_entry(ConstVectorView v) {
  const auto of_share = [&](Index begin, Index end) {
    double top = -infinity;
#pragma omp simd reduction(max : top)
    for (Index j = begin; j < end; ++j) top = std::max(top, v[j]);
    return top;
  };
  return parallel_reduce(v.size(), 1, of_share, max_or_nan);
}

Level find_level(ConstVectorView v, double total, bool by_magnitude) {
  using Sums = std::array<double, 2>;
  Level level{.top = by_magnitude ? kernels::norm_inf(v) : largest_entry(v), .depth = total};
  for (double last_count = infinity;;) {
    const auto of_share = [&](Index begin, Index end) {
      return HWY_DYNAMIC_DISPATCH(sum_excess)(v.data() + begin, end - begin, by_magnitude, level.top, level.depth);
    };
    const auto [excess, count] =
        parallel_reduce(v.size(), 1, of_share, [](Sums a, Sums b) { return Sums{a[0] + b[0], a[1] + b[1]}; });
    if (count > 0) level.depth -= (excess - total) / count;
    if (count == 0 || count >= std::exchange(last_count, count)) return level;
  }
}

void project_onto_simplex(ConstVectorView v, double total, VectorView x) {
  if (v.empty() && total > 0) fail(ErrorCode::invalid_argument, "a simplex without variables is empty");
  const Level level = find_level(v, total, false);
  parallel_for(v.size(), 1, [&](Index begin, Index end) {
    const auto [top, depth] = level;
    for (Index j = begin; j < end; ++j) x[j] = std::max(v[j] - top + depth, 0.0);
  });
}

/// The level at which soft thresholding takes v into the ball.
double l1_ball_level(ConstVectorView v, double radius) {
  if (kernels::norm1(v) <= radius) return 0;
  const auto [top, depth] = find_level(v, radius, true);
  return top - depth;
}

void project_onto_l1_ball(ConstVectorView v, double radius, VectorView x) {
  if (kernels::norm1(v) <= radius) {
    if (x.data() != v.data()) kernels::copy(v, x);
    return;
  }
  const Level level = find_level(v, radius, true);
  parallel_for(v.size(), 1, [&](Index begin, Index end) {
    const auto [top, depth] = level;
    for (Index j = begin; j < end; ++j) x[j] = std::copysign(std::max(std::abs(v[j]) - top + depth, 0.0), v[j]) + 0.0;
  });
}

}  // namespace
}  // namespace nonsmooth

using namespace nonsmooth;

ProximalOperator prox::simplex(double total) {
  require_weight("total", total);
  return share(set_model(
      {}, [total](ConstVectorView v, VectorView x) { project_onto_simplex(v, total, x); },
      [total](ConstVectorView y) { return total * largest_entry(y); }));
}

ProximalOperator prox::l1_ball(double radius) {
  require_weight("radius", radius);
  return share(set_model(
      {}, [radius](ConstVectorView v, VectorView x) { project_onto_l1_ball(v, radius, x); },
      [radius](ConstVectorView y) { return radius * kernels::norm_inf(y); }));
}

ProximalOperator prox::l_infinity(double weight) {
  require_weight("weight", weight);
  const auto apply = [weight](ConstVectorView v, double step, VectorView x) {
    const double level = l1_ball_level(v, step * weight);
    parallel_for(v.size(), 1, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) x[j] = std::min(std::max(v[j], -level), level);
    });
  };
  return share(
      {.value = [weight](ConstVectorView x) { return weight * kernels::norm_inf(x); },
       .apply = apply,
       .conjugate_value = [weight](ConstVectorView y) { return indicator(is_at_most(kernels::norm1(y), weight)); }});
}

}  // namespace orthant
#endif
