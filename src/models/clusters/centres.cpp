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

/// Of one sample times `scale`. Only double precision stores the distances.
template <class T>
struct CentreScan {
  static constexpr auto tag = WholeLanes<T>::tag;
  using Vec = typename WholeLanes<T>::Vec;
  /// Enough independent sums to hide the latency of the multiply-adds.
  static constexpr Index most_sums = 8;

  const CsrView& X;
  Index row;
  const BasicMatrix<T>& panel;
  const T* norms;
  T own_norm;
  double scale;
  T* distances;

  /// Takes one register of centres for each of the sums, and more while there are some. Returns where it ended.
  template <class... Sums>
  HWY_INLINE Index scan(Index first, Vec& least, Vec& second, Vec& where, Sums... sums) const {
    constexpr Index registers = sizeof...(sums);
    const Index lanes = WholeLanes<T>::count();
    if constexpr (registers < most_sums) {
      if (first + registers * lanes < panel.rows()) return scan(first, least, second, where, sums..., hn::Zero(tag));
    }
    Index centre = first;
    ((sums = hn::Add(hn::LoadU(tag, norms + centre), hn::Set(tag, own_norm)), centre += lanes), ...);
    const T* base = panel.data() + first;
    for (Index k = X.offsets[row], end = X.offsets[row + 1], height = panel.rows(); k < end; ++k) {
      const T* from = base + X.columns[k] * height;
      const auto entry = hn::Set(tag, static_cast<T>(std::is_same_v<T, float> ? scale * X.values[k] : X.values[k]));
      ((sums = hn::MulAdd(entry, hn::LoadU(tag, from), sums), from += lanes), ...);
    }
    centre = first;
    ((compare(sums, centre, least, second, where), centre += lanes), ...);
    return centre;
  }

  /// Each lane keeps its two least distances, and the first centre of the register that had the least.
  HWY_INLINE void compare(Vec sum, Index centre, Vec& least, Vec& second, Vec& where) const {
    if constexpr (std::is_same_v<T, double>) hn::StoreU(sum, tag, distances + centre);
    where = hn::IfThenElse(hn::Lt(sum, least), hn::Set(tag, static_cast<T>(centre)), where);
    second = hn::Min(second, hn::Max(least, sum));
    least = hn::Min(least, sum);
  }

  [[nodiscard]] HWY_INLINE models::Centres::Nearest run() const {
    const auto far = hn::Set(tag, std::numeric_limits<T>::infinity());
    Vec least = far;
    Vec second = far;
    Vec where = hn::Zero(tag);
    for (Index first = 0; first < panel.rows();) first = scan(first, least, second, where, hn::Zero(tag));
    const auto lowest = hn::MinOfLanes(tag, least);
    const auto places = hn::Add(where, hn::Iota(tag, 0));
    const auto place = hn::MinOfLanes(tag, hn::IfThenElse(hn::Eq(least, lowest), places, far));
    const auto next = hn::MinOfLanes(tag, hn::IfThenElse(hn::Eq(places, place), second, least));
    return {static_cast<Index>(hn::GetLane(place)), hn::GetLane(lowest), hn::GetLane(next)};
  }
};

models::Centres::Nearest scan_centres(const CsrView& X, Index row, const models::CentrePanel<double>& panel,
                                      double own_norm, double* distances) {
  return CentreScan<double>{X, row, panel.doubled, panel.squared_norms.data(), own_norm, 1, distances}.run();
}

models::Centres::Nearest scan_centres_roughly(const CsrView& X, Index row, const models::CentrePanel<float>& panel,
                                              float own_norm, double scale) {
  return CentreScan<float>{X, row, panel.doubled, panel.squared_norms.data(), own_norm, scale, nullptr}.run();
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
HWY_EXPORT(scan_centres_roughly);
HWY_EXPORT(squared_difference);

namespace models {
namespace {

template <class T>
CentrePanel<T> panel_of(const Matrix& columns, double scale) {
  constexpr Index width = 64 / sizeof(T);
  const Index height = (columns.cols() + width - 1) / width * width;
  CentrePanel<T> panel{BasicMatrix<T>(height, columns.rows()),
                       BasicVector<T>(height, std::numeric_limits<T>::infinity())};
  for (Index c = 0; c < columns.cols(); ++c) {
    for (Index j = 0; j < columns.rows(); ++j) panel.doubled(c, j) = static_cast<T>(-2 * scale * columns(j, c));
    panel.squared_norms[c] = static_cast<T>(simd::sum_squares(scale, &columns(0, c), columns.rows()));
  }
  return panel;
}

}  // namespace

Centres::Centres(Matrix columns) : columns_(std::move(columns)), panel_(panel_of<double>(columns_, 1)) {
  largest_norm_ = simd::max_abs(panel_.squared_norms.data(), count());
  // A few centres fill no more registers in double precision. Single precision cannot number more than 2^24.
  if (count() <= 16 || count() > (1 << 23) || !(largest_norm_ > 1e-200 && largest_norm_ < 1e200)) return;
  rough_scale_ = unit_scale(std::sqrt(largest_norm_));
  rough_panel_ = panel_of<float>(columns_, rough_scale_);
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
  const double size = samples.squared_norm(i) + panel_.squared_norms[centre];
  const double distance = size - 2 * row_product(X, i, &columns_(0, centre));
  return distance > 1e-3 * size ? distance : by_differences(X, i, centre);
}

void Centres::squared_distances(const SampleRows& samples, Index i, double* distances) const {
  const Nearest found =
      HWY_DYNAMIC_DISPATCH(scan_centres)(samples.view(), i, panel_, samples.squared_norm(i), distances);
  const double small = 1e-9 * (samples.squared_norm(i) + largest_norm_);
  for (Index c = 0; c < count() && found.first <= small; ++c)
    distances[c] = distances[c] <= small ? by_differences(samples.view(), i, c) : distances[c];
}

// Single precision halves both the work and the panel, which then stays in the first cache. It decides only where the
// gap to the second centre exceeds the worst rounding error of its sums.
std::optional<Centres::Nearest> Centres::nearest_roughly(const SampleRows& samples, Index i) const {
  const double squared_scale = rough_scale_ * rough_scale_;
  const double own_norm = samples.squared_norm(i) * squared_scale;
  if (rough_panel_.squared_norms.empty() || own_norm > 1e20) return std::nullopt;
  const Nearest found = HWY_DYNAMIC_DISPATCH(scan_centres_roughly)(samples.view(), i, rough_panel_,
                                                                   static_cast<float>(own_norm), rough_scale_);
  const double noise =
      static_cast<double>(samples.view().length(i) + 4) * 0x1p-22 * (own_norm + largest_norm_ * squared_scale);
  if (!(found.second - found.first > 8 * noise)) return std::nullopt;
  return Nearest{found.centre, (found.first + noise) / squared_scale, (found.second - noise) / squared_scale};
}

Centres::Nearest Centres::nearest(const SampleRows& samples, Index i, double* distances) const {
  if (const std::optional<Nearest> found = nearest_roughly(samples, i)) return *found;
  const Nearest found =
      HWY_DYNAMIC_DISPATCH(scan_centres)(samples.view(), i, panel_, samples.squared_norm(i), distances);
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
