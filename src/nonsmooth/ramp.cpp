#include "nonsmooth/ramp.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nonsmooth/ramp.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

void apply_ramp(nonsmooth::Ramp ramp, const double* v, double* x, Index size) {
  for_each_register(size, [=](auto lanes, Index i) HWY_ATTR {
    const auto entry = lanes.load(v + i);
    const auto inside = hn::Min(hn::Max(entry, lanes.all(ramp.low)), lanes.all(ramp.high));
    const auto inner = hn::Add(hn::Mul(lanes.all(ramp.inner_slope), inside), lanes.all(ramp.offset));
    lanes.store(hn::Add(hn::Mul(lanes.all(ramp.outer_slope), hn::Sub(entry, inside)), inner), x + i);
  });
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(apply_ramp);

void nonsmooth::Ramp::apply(ConstVectorView v, VectorView x) const {
  HWY_DYNAMIC_DISPATCH(apply_ramp)(*this, v.data(), x.data(), v.size());
}

}  // namespace orthant
#endif
