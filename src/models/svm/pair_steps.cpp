#include "models/svm/pair_steps.hpp"

#include "core/scalar.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/svm/pair_steps.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

/// The position of the highest of the scores that score(lanes, i) gives, which must be above `floor`; or -1.
template <class Score>
HWY_INLINE Index highest(Index size, double floor, const Score& score) {
  auto best = Doubles::all(floor);
  auto where = Doubles::all(-1);
  auto positions = hn::Iota(Doubles::tag, 0);
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    const auto scores = score(lanes, i);
    where = hn::IfThenElse(hn::Gt(scores, best), positions, where);
    best = hn::Max(scores, best);
    positions = hn::Add(positions, lanes.all(static_cast<double>(lanes.count())));
  });
  return static_cast<Index>(
      Doubles::max(hn::IfThenElse(hn::Eq(best, Doubles::all(Doubles::max(best))), where, Doubles::all(-1))));
}

// Lanes past the end load as zero, so their beta is on both bounds.
void improve_pairs(models::PairProblem& problem, double enough, Index most_steps) {
  const Index size = problem.beta.size();
  const double* diagonal = problem.diagonal.data();
  const double* lower = problem.lower.data();
  const double* upper = problem.upper.data();
  double* beta = problem.beta.data();
  double* slopes = problem.slopes.data();
  const double flat = 1e-15 * *std::max_element(diagonal, diagonal + size) + 1e-300;
  const double* rising = problem.K.data();
  const double* falling = rising;
  double length = 0;
  for (Index steps = 0;; ++steps) {
    const Index i = highest(size, -infinity, [&](auto lanes, Index k) HWY_ATTR {
      const auto slope = hn::MulAdd(lanes.all(length), hn::Sub(lanes.load(falling + k), lanes.load(rising + k)),
                                    lanes.load(slopes + k));
      lanes.store(slope, slopes + k);
      return hn::IfThenElse(hn::Lt(lanes.load(beta + k), lanes.load(upper + k)), slope, lanes.all(-infinity));
    });
    if (i < 0 || steps == most_steps) return;
    rising = &problem.K(0, i);
    auto widest = Doubles::zero();
    const Index j = highest(size, 0, [&](auto lanes, Index k) HWY_ATTR {
      const auto difference = hn::Max(hn::Sub(lanes.all(slopes[i]), lanes.load(slopes + k)), lanes.zero());
      const auto open = hn::IfThenElseZero(hn::Gt(lanes.load(beta + k), lanes.load(lower + k)), difference);
      const auto curvature = hn::NegMulAdd(lanes.all(2), lanes.load(rising + k),
                                           hn::Add(lanes.all(diagonal[i]), lanes.load(diagonal + k)));
      widest = hn::Max(widest, open);
      return hn::Div(hn::Mul(open, open), hn::Max(curvature, lanes.all(flat)));
    });
    if (j < 0 || Doubles::max(widest) <= enough) return;
    falling = &problem.K(0, j);
    const double best = (slopes[i] - slopes[j]) / std::max(diagonal[i] + diagonal[j] - 2 * rising[j], flat);
    length = std::min({best, upper[i] - beta[i], beta[j] - lower[j]});
    beta[i] = length == upper[i] - beta[i] ? upper[i] : beta[i] + length;
    beta[j] = length == beta[j] - lower[j] ? lower[j] : beta[j] - length;
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(improve_pairs);

void models::PairProblem::improve(double enough, Index most_steps) {
  HWY_DYNAMIC_DISPATCH(improve_pairs)(*this, enough, most_steps);
}

}  // namespace orthant
#endif
