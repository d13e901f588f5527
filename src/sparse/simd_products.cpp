// The sparse products that SIMD helps: with long rows, and with several vectors at once.
#include <bit>
#include <cstring>

#include "sparse/matrix_vector.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sparse/simd_products.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

void row_products(const CsrView A, const double* x, Index begin, Index end, double* products) {
  const hn::Rebind<ColumnIndex, Doubles::Tag> narrow;
  const hn::Rebind<Index, Doubles::Tag> wide;
  const Index width = Doubles::count();
  const auto terms = [&](Index k) HWY_ATTR {
    prefetch_entries(A, k + 2 * prefetch_distance);
    return hn::Mul(hn::LoadU(Doubles::tag, A.values + k),
                   hn::GatherIndex(Doubles::tag, x, hn::PromoteTo(wide, hn::LoadU(narrow, A.columns + k))));
  };
  for (Index i = begin; i < end; ++i) {
    Index k = A.offsets[i];
    const Index row_end = A.offsets[i + 1];
    // The last register of a row reads on into the next rows, unless the matrix ends there.
    if (width == 1 || row_end + width > A.nonzeros()) {
      products[i - begin] = sparse_dot(A.values + k, A.columns + k, row_end - k, x);
      continue;
    }
    auto sum = Doubles::zero();
    for (; k + width < row_end; k += width) sum = hn::Add(sum, terms(k));
    const auto last = hn::IfThenElseZero(hn::FirstN(Doubles::tag, static_cast<std::size_t>(row_end - k)), terms(k));
    products[i - begin] = Doubles::sum(hn::Add(sum, last));
  }
}

constexpr hn::CappedTag<double, interleaved_width> group;

void multiply_group(const CsrView A, Index begin, Index end, const double* X, double* Y) {
  for (Index i = begin; i < end; ++i) {
    for (Index lane = 0; lane < interleaved_width; lane += static_cast<Index>(hn::Lanes(group))) {
      auto sum = hn::Zero(group);
      for (Index k = A.offsets[i]; k < A.offsets[i + 1]; ++k) {
        sum =
            hn::MulAdd(hn::Set(group, A.values[k]), hn::LoadU(group, X + interleaved_width * A.columns[k] + lane), sum);
      }
      hn::StoreU(sum, group, Y + interleaved_width * i + lane);
    }
  }
}

void scatter_group(const CsrView A, Index begin, Index end, const double* X, double* Y) {
  for (Index i = begin; i < end; ++i) {
    for (Index lane = 0; lane < interleaved_width; lane += static_cast<Index>(hn::Lanes(group))) {
      const auto weights = hn::LoadU(group, X + interleaved_width * i + lane);
      for (Index k = A.offsets[i], row_end = A.offsets[i + 1]; k < row_end; ++k) {
        double* sums = Y + interleaved_width * A.columns[k] + lane;
        hn::StoreU(hn::MulAdd(hn::Set(group, A.values[k]), weights, hn::LoadU(group, sums)), group, sums);
      }
    }
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(row_products);
HWY_EXPORT(multiply_group);
HWY_EXPORT(scatter_group);

namespace {

/// On Skylake a gather takes twice as long as the plain loads. Sapphire Rapids, where it wins, brought AVX512-FP16.
bool has_fast_gathers() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512fp16");
#else
  return false;
#endif
}

/// Loads set the pace here, so two indices come in one load, and so do two values.
double paired_product(const CsrView& A, Index row, const double* x) {
  using Pair = double __attribute__((vector_size(16)));
  const auto terms = [&](Index k) {
    std::uint64_t both = 0;
    Pair values;
    std::memcpy(&both, A.columns + k, sizeof both);
    std::memcpy(&values, A.values + k, sizeof values);
    static_assert(std::endian::native == std::endian::little);
    return values * Pair{x[both & 0xffffffffU], x[both >> 32U]};
  };
  Pair even{};
  Pair odd{};
  Index k = A.offsets[row];
  const Index end = A.offsets[row + 1];
  for (; k + 8 <= end; k += 8) {
    prefetch_entries(A, k + prefetch_distance);
    even += terms(k) + terms(k + 2);
    odd += terms(k + 4) + terms(k + 6);
  }
  prefetch_entries(A, k + prefetch_distance);
  even += odd;
  return even[0] + even[1] + sparse_dot(A.values + k, A.columns + k, end - k, x);
}

}  // namespace

void multiply_interleaved(const CsrView& A, Index begin, Index end, const double* X, double* Y) {
  HWY_DYNAMIC_DISPATCH(multiply_group)(A, begin, end, X, Y);
}

void scatter_interleaved(const CsrView& A, Index begin, Index end, const double* X, double* Y) {
  HWY_DYNAMIC_DISPATCH(scatter_group)(A, begin, end, X, Y);
}

void gather_row_products(const CsrView& A, const double* x, Index begin, Index end, double* products) {
  if (has_fast_gathers()) return HWY_DYNAMIC_DISPATCH(row_products)(A, x, begin, end, products);
  for (Index i = begin; i < end; ++i) products[i - begin] = paired_product(A, i, x);
}

}  // namespace orthant
#endif
