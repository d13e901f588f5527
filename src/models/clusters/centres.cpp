#include "models/clusters/centres.hpp"

#include "core/scalar.hpp"
#include "core/simd.hpp"
#include "sparse/matrix_vector.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/clusters/centres.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

struct CentreScan {
  static constexpr hn::CappedTag<double, 8> tag{};
  using Vec = hn::Vec<decltype(tag)>;

  const CsrView& X;
  Index row;
  const Matrix& panel;
  const double* norms;
  double own_norm;
  double* distances;
  Vec least = hn::Set(tag, infinity);
  Vec second = least;
  Vec where = hn::Zero(tag);

  template <Index Registers>
  HWY_INLINE void scan(Index first) {
    const auto lanes = static_cast<Index>(hn::Lanes(tag));
    Vec sums[Registers];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the vector's attributes
#pragma GCC unroll 8
    for (Index r = 0; r < Registers; ++r)
      sums[r] = hn::Add(hn::LoadU(tag, norms + first + r * lanes), hn::Set(tag, own_norm));
    const double* base = panel.data() + first;
    for (Index k = X.offsets[row], end = X.offsets[row + 1], height = panel.rows(); k < end; ++k) {
      const double* from = base + X.columns[k] * height;
      const auto entry = hn::Set(tag, X.values[k]);
#pragma GCC unroll 8
      for (Index r = 0; r < Registers; ++r) sums[r] = hn::MulAdd(entry, hn::LoadU(tag, from + r * lanes), sums[r]);
    }
#pragma GCC unroll 8
    for (Index r = 0; r < Registers; ++r) {
      hn::StoreU(sums[r], tag, distances + first + r * lanes);
      where = hn::IfThenElse(hn::Lt(sums[r], least), hn::Set(tag, static_cast<double>(first + r * lanes)), where);
      second = hn::Min(second, hn::Max(least, sums[r]));
      least = hn::Min(least, sums[r]);
    }
  }

  /// The most registers that fit, up to this many. Returns where it ended.
  template <Index Registers>
  HWY_INLINE Index scan_some(Index first) {
    const Index end = first + Registers * static_cast<Index>(hn::Lanes(tag));
    if constexpr (Registers > 1) {
      if (end > panel.rows()) return scan_some<Registers - 1>(first);
    }
    scan<Registers>(first);
    return end;
  }
};

models::Centres::Nearest scan_centres(const CsrView& X, Index row, const Matrix& panel, const double* norms,
                                      double own_norm, double* distances) {
  constexpr auto tag = CentreScan::tag;
  CentreScan state{X, row, panel, norms, own_norm, distances};
  for (Index first = 0; first < panel.rows();) first = state.scan_some<8>(first);
  const auto far = hn::Set(tag, infinity);
  const auto least = hn::MinOfLanes(tag, state.least);
  const auto places = hn::Add(state.where, hn::Iota(tag, 0));
  const auto place = hn::MinOfLanes(tag, hn::IfThenElse(hn::Eq(state.least, least), places, far));
  const auto second = hn::MinOfLanes(tag, hn::IfThenElse(hn::Eq(places, place), state.second, state.least));
  return {static_cast<Index>(hn::GetLane(place)), hn::GetLane(least), hn::GetLane(second)};
}

double squared_difference(const double* x, const double* y, Index size) {
  return sum_over_registers(size, [&](auto lanes, Index i, auto total) HWY_ATTR {
    const auto difference = hn::Sub(lanes.load(x + i), lanes.load(y + i));
    return hn::MulAdd(difference, difference, total);
  });
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(scan_centres);
HWY_EXPORT(squared_difference);

namespace models {

Centres::Centres(Matrix columns)
    : columns_(std::move(columns)),
      panel_((count() + 7) / 8 * 8, columns_.rows()),
      squared_norms_(panel_.rows(), infinity) {
  for (Index c = 0; c < count(); ++c) {
    for (Index j = 0; j < columns_.rows(); ++j) panel_(c, j) = -2 * columns_(j, c);
    largest_norm_ = std::max(largest_norm_, squared_norms_[c] = simd::sum_squares(1, &columns_(0, c), columns_.rows()));
  }
}

double Centres::by_differences(const CsrView& X, Index i, Index centre) const {
  const double* point = &columns_(0, centre);
  const Index features = columns_.rows();
  if (X.length(i) == features)
    return HWY_DYNAMIC_DISPATCH(squared_difference)(X.values + X.offsets[i], point, features);
  double sum = 0;
  Index next = 0;
  const auto add_zeros_up_to = [&](Index j) {
    if (j - next > 16) {
      sum += simd::sum_squares(1, point + next, j - next);
      next = j;
    }
    for (; next < j; ++next) sum += point[next] * point[next];
  };
  X.for_row(i, [&](Index j, double entry) {
    add_zeros_up_to(j);
    sum += (entry - point[j]) * (entry - point[j]);
    ++next;
  });
  add_zeros_up_to(features);
  return sum;
}

double Centres::squared_distance(const SampleRows& samples, Index i, Index centre) const {
  const CsrView& X = samples.view();
  if (X.length(i) == columns_.rows()) return by_differences(X, i, centre);
  const double size = samples.squared_norm(i) + squared_norms_[centre];
  const double distance = size - 2 * row_product(X, i, &columns_(0, centre));
  return distance > 1e-3 * size ? distance : by_differences(X, i, centre);
}

void Centres::squared_distances(const SampleRows& samples, Index i, double* distances) const {
  const Nearest found = HWY_DYNAMIC_DISPATCH(scan_centres)(samples.view(), i, panel_, squared_norms_.data(),
                                                           samples.squared_norm(i), distances);
  const double small = 1e-9 * (samples.squared_norm(i) + largest_norm_);
  for (Index c = 0; c < count() && found.first <= small; ++c)
    distances[c] = distances[c] <= small ? by_differences(samples.view(), i, c) : distances[c];
}

Centres::Nearest Centres::nearest(const SampleRows& samples, Index i, double* distances) const {
  const Nearest found = HWY_DYNAMIC_DISPATCH(scan_centres)(samples.view(), i, panel_, squared_norms_.data(),
                                                           samples.squared_norm(i), distances);
  const double noise = 1e-13 * (samples.squared_norm(i) + largest_norm_);
  if (found.second - found.first > 2 * noise) return {found.centre, found.first + noise, found.second - noise};
  Nearest exact{0, infinity, infinity};
  for (Index c = 0; c < count(); ++c) {
    const double distance =
        distances[c] <= found.first + 2 * noise ? by_differences(samples.view(), i, c) : distances[c] - noise;
    exact = distance < exact.first ? Nearest{c, distance, exact.first}
                                   : Nearest{exact.centre, exact.first, std::min(exact.second, distance)};
  }
  return exact;
}

}  // namespace models
}  // namespace orthant
#endif
