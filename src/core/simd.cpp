#include "core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

const char* target_name() {
  switch (HWY_TARGET) {
    case HWY_AVX3: return "avx512";
    case HWY_AVX2: return "avx2";
    case HWY_SVE: return "sve";
    case HWY_NEON: return "neon";
    case HWY_EMU128:
    case HWY_SCALAR: return "scalar";
    default: return hwy::TargetName(HWY_TARGET);
  }
}

/// Zero times a finite number is zero, and times anything else NaN.
template <class T>
bool all_finite(const T* x, Index size) {
  return sum_over_registers<T>(size, [&](auto lanes, Index i, auto total)
                                         HWY_ATTR { return hn::MulAdd(lanes.load(x + i), lanes.zero(), total); }) == 0;
}
bool all_finite_float(const float* x, Index size) { return all_finite(x, size); }
bool all_finite_double(const double* x, Index size) { return all_finite(x, size); }

double dot(const double* x, const double* y, Index size) {
  return sum_over_registers(size, [&](auto lanes, Index i, auto total)
                                      HWY_ATTR { return hn::MulAdd(lanes.load(x + i), lanes.load(y + i), total); });
}

double sum_abs(const double* x, Index size) {
  return sum_over_registers(
      size, [&](auto lanes, Index i, auto total) HWY_ATTR { return hn::Add(total, hn::Abs(lanes.load(x + i))); });
}

double max_abs(const double* x, Index size) {
  auto largest = Doubles::zero();
  // Max may drop a NaN; a sum of magnitudes keeps it, and is NaN for no other reason.
  const double sum = sum_over_registers(size, [&](auto lanes, Index i, auto total) HWY_ATTR {
    const auto magnitude = hn::Abs(lanes.load(x + i));
    largest = hn::Max(largest, magnitude);
    return hn::Add(total, magnitude);
  });
  return sum >= 0 ? Doubles::max(largest) : sum;
}

double sum_squares(double scale, const double* x, Index size) {
  return sum_over_registers(size, [&](auto lanes, Index i, auto total) HWY_ATTR {
    const auto scaled = hn::Mul(lanes.all(scale), lanes.load(x + i));
    return hn::MulAdd(scaled, scaled, total);
  });
}

void axpby(double alpha, const double* x, double beta, double* y, Index size) {
  const auto alphas = Doubles::all(alpha);
  const auto betas = Doubles::all(beta);
  if (beta == 0) {
    for_each_register(size,
                      [&](auto lanes, Index i) HWY_ATTR { lanes.store(hn::Mul(alphas, lanes.load(x + i)), y + i); });
    return;
  }
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    lanes.store(hn::MulAdd(alphas, lanes.load(x + i), hn::Mul(betas, lanes.load(y + i))), y + i);
  });
}

void multiply(const double* d, const double* x, double* y, Index size) {
  for_each_register(
      size, [&](auto lanes, Index i) HWY_ATTR { lanes.store(hn::Mul(lanes.load(d + i), lanes.load(x + i)), y + i); });
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(target_name);
HWY_EXPORT(all_finite_float);
HWY_EXPORT(all_finite_double);
HWY_EXPORT(dot);
HWY_EXPORT(sum_abs);
HWY_EXPORT(max_abs);
HWY_EXPORT(sum_squares);
HWY_EXPORT(axpby);
HWY_EXPORT(multiply);

const char* simd::target_name() { return HWY_DYNAMIC_DISPATCH(target_name)(); }
bool simd::all_finite(const float* x, Index size) { return HWY_DYNAMIC_DISPATCH(all_finite_float)(x, size); }
bool simd::all_finite(const double* x, Index size) { return HWY_DYNAMIC_DISPATCH(all_finite_double)(x, size); }
double simd::dot(const double* x, const double* y, Index size) { return HWY_DYNAMIC_DISPATCH(dot)(x, y, size); }
double simd::sum_abs(const double* x, Index size) { return HWY_DYNAMIC_DISPATCH(sum_abs)(x, size); }
double simd::max_abs(const double* x, Index size) { return HWY_DYNAMIC_DISPATCH(max_abs)(x, size); }
double simd::sum_squares(double scale, const double* x, Index size) {
  return HWY_DYNAMIC_DISPATCH(sum_squares)(scale, x, size);
}
void simd::axpby(double alpha, const double* x, double beta, double* y, Index size) {
  HWY_DYNAMIC_DISPATCH(axpby)(alpha, x, beta, y, size);
}
void simd::multiply(const double* d, const double* x, double* y, Index size) {
  HWY_DYNAMIC_DISPATCH(multiply)(d, x, y, size);
}

}  // namespace orthant
#endif
