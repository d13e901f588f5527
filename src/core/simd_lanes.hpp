// The loop skeleton of every SIMD kernel. Highway includes a kernel file once for each instruction set, so this
// header has its toggling guard and comes after <hwy/highway.h>. A register of Arm's SVE has no size at compile time,
// so a Vec can be a variable, an argument or a reference, but never a member or an element of an array.
#if defined(ORTHANT_SIMD_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef ORTHANT_SIMD_LANES
#undef ORTHANT_SIMD_LANES
#else
#define ORTHANT_SIMD_LANES
#endif

#include <hwy/highway.h>

#include "orthant/core/types.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Kernels pad their data for registers of up to a cache line, so they use no more than that of SVE's longest.
inline constexpr size_t most_register_bytes = 64;

/// A whole register of T.
template <class T>
struct WholeLanes {
  using Tag = hn::CappedTag<T, most_register_bytes / sizeof(T)>;
  using Vec = hn::Vec<Tag>;
  static constexpr Tag tag{};

  static HWY_INLINE Index count() { return static_cast<Index>(hn::Lanes(tag)); }
  static HWY_INLINE Vec zero() { return hn::Zero(tag); }
  static HWY_INLINE Vec all(T value) { return hn::Set(tag, value); }
  static HWY_INLINE T sum(Vec v) { return hn::GetLane(hn::SumOfLanes(tag, v)); }
  static HWY_INLINE T max(Vec v) { return hn::GetLane(hn::MaxOfLanes(tag, v)); }

  HWY_INLINE Vec load(const T* from) const { return hn::LoadU(tag, from); }
  HWY_INLINE void store(Vec v, T* to) const { hn::StoreU(v, tag, to); }
};

/// The end of an array, which fills only some lanes. The others load as zero and are not stored.
template <class T>
struct PartialLanes : WholeLanes<T> {
  using WholeLanes<T>::tag;
  using Vec = typename WholeLanes<T>::Vec;
  size_t used;

  HWY_INLINE Vec load(const T* from) const {
#if HWY_MEM_OPS_MIGHT_FAULT
    HWY_ALIGN T padded[hn::MaxLanes(tag)] = {};
    for (size_t lane = 0; lane < used; ++lane) padded[lane] = from[lane];
    return hn::Load(tag, padded);
#else
    return hn::MaskedLoad(hn::FirstN(tag, used), tag, from);
#endif
  }
  HWY_INLINE void store(Vec v, T* to) const { hn::BlendedStore(v, hn::FirstN(tag, used), tag, to); }
};

using Doubles = WholeLanes<double>;

/// Calls step(lanes, i) for each register's worth of [0, size); step reads and writes through `lanes`.
template <class T = double, class Step>
HWY_INLINE void for_each_register(Index size, const Step& step) {
  const Index width = WholeLanes<T>::count();
  Index i = 0;
  for (; i + width <= size; i += width) step(WholeLanes<T>{}, i);
  if (i < size) step(PartialLanes<T>{{}, static_cast<size_t>(size - i)}, i);
}

/// Sums with total = step(lanes, i, total), on four totals so that the additions overlap.
template <class T = double, class Step>
HWY_INLINE T sum_over_registers(Index size, const Step& step) {
  const WholeLanes<T> whole;
  const Index width = whole.count();
  auto first = whole.zero();
  auto second = first;
  auto third = first;
  auto fourth = first;
  Index done = 0;
  for (; done + 4 * width <= size; done += 4 * width) {
    first = step(whole, done, first);
    second = step(whole, done + width, second);
    third = step(whole, done + 2 * width, third);
    fourth = step(whole, done + 3 * width, fourth);
  }
  for_each_register<T>(size - done, [&](auto lanes, Index i) HWY_ATTR { first = step(lanes, done + i, first); });
  return whole.sum(hn::Add(hn::Add(first, second), hn::Add(third, fourth)));
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
