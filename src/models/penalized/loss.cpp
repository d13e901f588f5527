#include "models/penalized/loss.hpp"

#include "core/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/penalized/loss.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// Only after foreach_target.h:
#include <hwy/contrib/math/math-inl.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

double logistic_terms(const double* linear, double intercept, const double* labels, const double* weights,
                      double* residuals, double* curvatures, Index size) {
  auto total = Doubles::zero();
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    const auto one = lanes.all(1);
    const auto label = lanes.load(labels + i);
    const auto weight = lanes.load(weights + i);
    const auto margin = hn::Mul(label, hn::Add(lanes.load(linear + i), lanes.all(intercept)));
    const auto small = hn::Exp(lanes.tag, hn::Max(hn::Neg(hn::Abs(margin)), lanes.all(-700)));
    const auto likelier = hn::Div(one, hn::Add(one, small));
    const auto rarer = hn::Mul(small, likelier);
    const auto wrong = hn::IfThenElse(hn::Lt(margin, lanes.zero()), likelier, rarer);
    lanes.store(hn::Mul(hn::Mul(weight, label), wrong), residuals + i);
    lanes.store(hn::Mul(hn::Mul(weight, likelier), rarer), curvatures + i);
    const auto linear_part = hn::Mul(lanes.all(0.5), hn::Sub(hn::Abs(margin), margin));
    total = hn::MulAdd(weight, hn::Add(hn::Log1p(lanes.tag, small), linear_part), total);
  });
  return Doubles::sum(total);
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(logistic_terms);

namespace models {
namespace {

double sum_of(ConstVectorView x) { return std::reduce(x.begin(), x.end()); }

}  // namespace

Loss::Loss(const Task& task, Index output)
    : team_(task.team),
      is_quadratic_(task.kind != ModelKind::logistic),
      weights_(task.weights),
      target_(task.target(output)),
      residuals_(target_.size()),
      curvatures_(is_quadratic_ ? 0 : target_.size()) {}

double Loss::evaluate(ConstVectorView linear, double intercept) {
  const double own = parallel_reduce(linear.size(), is_quadratic_ ? 2 : 6, [&](Index begin, Index end) {
    if (!is_quadratic_) {
      return HWY_DYNAMIC_DISPATCH(logistic_terms)(linear.data() + begin, intercept, target_.data() + begin,
                                                  weights_.data() + begin, residuals_.data() + begin,
                                                  curvatures_.data() + begin, end - begin);
    }
    double sum = 0;
    for (Index i = begin; i < end; ++i) {
      const double error = target_[i] - intercept - linear[i];
      sum += error * (residuals_[i] = weights_[i] * error);
    }
    return sum / 2;
  });
  return team_.sum(own);
}

// Newton's method. The logistic curvature changes by at most a factor of e over a step of 1.
double Loss::centre(ConstVectorView linear, double& intercept, double value) {
  for (int steps = 0; steps < (is_quadratic_ ? 2 : 50); ++steps) {
    std::array sums{sum_of(residuals_), sum_of(curvatures())};
    team_.add_up(sums);
    const double step = sums[0] / sums[1];
    if (!std::isfinite(step) || step == 0) break;
    if (!is_quadratic_ && std::abs(step) < 1e-8) {
      value -= step * sums[0] / 2;
      intercept += step;
      kernels::axpy(-step, curvatures_, residuals_);
      break;
    }
    intercept += is_quadratic_ ? step : std::clamp(step, -1.0, 1.0);
    value = evaluate(linear, intercept);
  }
  return value;
}

// For the logistic loss it is a sum of relative entropies, each at most its chi-squared distance.
double Loss::gap_at(double share, double value) const {
  const double squared = (1 - share) * (1 - share);
  if (is_quadratic_ || share == 1) return squared * value;
  const double own = parallel_reduce(residuals_.size(), 4, [&](Index begin, Index end) {
    double sum = 0;
    for (Index i = begin; i < end; ++i) {
      const double wrong = std::abs(residuals_[i]);
      if (curvatures_[i] >= 0.01 * wrong) {
        sum += wrong > 0 ? squared * wrong * (wrong / curvatures_[i]) : 0;
      } else {
        const double kept = weights_[i] - share * wrong;
        sum += kept > 0 ? kept * std::log(kept / weights_[i] * wrong / curvatures_[i]) : 0;
      }
    }
    return sum;
  });
  return team_.sum(own);
}

}  // namespace models
}  // namespace orthant
#endif
