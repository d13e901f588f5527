#include "iterative/cg_kernels.hpp"

#include "core/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "iterative/cg_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

ResidualProducts update_residual(double alpha, const double* q, const double* diagonal, double* r, Index size) {
  auto plain = Doubles::zero();
  auto weighted = Doubles::zero();
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    const auto updated = hn::NegMulAdd(lanes.all(alpha), lanes.load(q + i), lanes.load(r + i));
    lanes.store(updated, r + i);
    plain = hn::MulAdd(updated, updated, plain);
    weighted =
        hn::MulAdd(updated, diagonal != nullptr ? hn::Mul(lanes.load(diagonal + i), updated) : updated, weighted);
  });
  return {.plain = Doubles::sum(plain), .weighted = Doubles::sum(weighted)};
}

void advance(double step, double beta, const double* diagonal, const double* z, double* p, double* x, Index size) {
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    const auto direction = lanes.load(p + i);
    const auto descent = diagonal != nullptr ? hn::Mul(lanes.load(diagonal + i), lanes.load(z + i)) : lanes.load(z + i);
    const auto point = hn::MulAdd(lanes.all(step), direction, lanes.load(x + i));
    lanes.store(point, x + i);
    lanes.store(hn::MulAdd(lanes.all(beta), direction, descent), p + i);
  });
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {
namespace {

const double* from(ConstVectorView diagonal, Index begin) {
  return diagonal.empty() ? nullptr : diagonal.data() + begin;
}

}  // namespace

HWY_EXPORT(update_residual);
HWY_EXPORT(advance);

ResidualProducts cg_update_residual(double alpha, ConstVectorView q, ConstVectorView diagonal, VectorView r) {
  return parallel_reduce(r.size(), 2, [&](Index begin, Index end) {
    return HWY_DYNAMIC_DISPATCH(update_residual)(alpha, q.data() + begin, from(diagonal, begin), r.data() + begin,
                                                 end - begin);
  });
}

void cg_advance(double step, double beta, ConstVectorView diagonal, ConstVectorView z, VectorView p, VectorView x) {
  parallel_for(x.size(), 2, [&](Index begin, Index end) {
    HWY_DYNAMIC_DISPATCH(advance)(step, beta, from(diagonal, begin), z.data() + begin, p.data() + begin,
                                  x.data() + begin, end - begin);
  });
}

}  // namespace orthant
#endif
