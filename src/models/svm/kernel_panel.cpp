#include "models/svm/kernel_panel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/svm/kernel_panel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// Only after foreach_target.h:
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using models::KernelPanel;

void evaluate_panel(const KernelPanel& panel, const CsrView& X, Index row, double squared_norm, double* results) {
  const hn::CappedTag<double, 8> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const Kernel& kernel = panel.kernel;
  // Eight sums hide the latency of the multiply-adds.
  for (Index first = 0; first < KernelPanel::width; first += 8 * lanes) {
    auto s0 = hn::Zero(tag), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (Index k = X.offsets[row]; k < X.offsets[row + 1]; ++k) {
      const Index slot = panel.slots[X.columns[k]];
      if (slot < 0) continue;
      const double* from = panel.values.data() + slot * KernelPanel::width + first;
      const auto entry = hn::Set(tag, X.values[k]);
      Index part = 0;
      const auto add = [&](auto& sum) HWY_ATTR { sum = hn::MulAdd(entry, hn::Load(tag, from + lanes * part++), sum); };
      add(s0), add(s1), add(s2), add(s3), add(s4), add(s5), add(s6), add(s7);
    }
    double* to = results + first;
    const auto put = [&](auto sum) HWY_ATTR { hn::StoreU(sum, tag, std::exchange(to, to + lanes)); };
    put(s0), put(s1), put(s2), put(s3), put(s4), put(s5), put(s6), put(s7);
  }
  const auto gamma = hn::Set(tag, kernel.gamma);
  for (Index k = 0; k < KernelPanel::width && kernel.kind == KernelKind::gaussian; k += lanes) {
    const auto norms = hn::Add(hn::Load(tag, panel.squared_norms.data() + k), hn::Set(tag, squared_norm));
    const auto exponent = hn::Mul(gamma, hn::MulSub(hn::Set(tag, 2), hn::LoadU(tag, results + k), norms));
    // The floor keeps later products clear of subnormal numbers.
    hn::StoreU(hn::Exp(tag, hn::Min(hn::Max(exponent, hn::Set(tag, -300)), hn::Zero(tag))), tag, results + k);
  }
  for (Index k = 0; k < KernelPanel::width && kernel.kind == KernelKind::polynomial; k += lanes) {
    const auto base = hn::MulAdd(gamma, hn::LoadU(tag, results + k), hn::Set(tag, kernel.offset));
    auto power = base;
    for (Index done = 1; done < kernel.degree; ++done) power = hn::Mul(power, base);
    hn::StoreU(power, tag, results + k);
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(evaluate_panel);

void models::KernelPanel::evaluate(const CsrView& X, Index row, double squared_norm, double* results) const {
  HWY_DYNAMIC_DISPATCH(evaluate_panel)(*this, X, row, squared_norm, results);
}

}  // namespace orthant
#endif
