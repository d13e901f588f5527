#include "models/clusters/distances.hpp"

#include "core/fail.hpp"
#include "core/permute.hpp"
#include "core/scalar.hpp"
#include "models/samples.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/clusters/distances.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

template <class Add, class Finish>
HWY_INLINE void fill_with(const Matrix& X, Index from, Index begin, Index end, double* distances, const Add& add,
                          const Finish& finish) {
  const Doubles lanes;
  const Index width = lanes.count();
  for (Index i = begin; i < end; i += 4 * width) {
    auto s0 = lanes.zero();
    auto s1 = s0;
    auto s2 = s0;
    auto s3 = s0;
    for (Index j = 0; j < X.cols(); ++j) {
      const auto own = lanes.all(X(from, j));
      const double* others = &X(i, j);
      s0 = add(s0, own, lanes.load(others));
      s1 = add(s1, own, lanes.load(others + width));
      s2 = add(s2, own, lanes.load(others + 2 * width));
      s3 = add(s3, own, lanes.load(others + 3 * width));
    }
    Index next = i;
    const auto put = [&](auto sum) HWY_ATTR {
      if (next + width <= end) lanes.store(finish(sum), distances + next - begin);
      if (next < end && next + width > end)
        PartialLanes<double>{{}, static_cast<size_t>(end - next)}.store(finish(sum), distances + next - begin);
      next += width;
    };
    put(s0);
    put(s1);
    put(s2);
    put(s3);
  }
}

/// For the cosine distance it gives the inner products.
void fill_distances(const Matrix& X, Distance kind, Index from, Index begin, Index end, double* distances) {
  const auto same = [](auto sum) HWY_ATTR { return sum; };
  const auto fill = [&](const auto& add, const auto& finish)
                        HWY_ATTR { fill_with(X, from, begin, end, distances, add, finish); };
  switch (kind) {
    case Distance::euclidean:
      return fill([](auto sum, auto a, auto b) HWY_ATTR { return hn::Add(sum, hn::Mul(hn::Sub(a, b), hn::Sub(a, b))); },
                  [](auto sum) HWY_ATTR { return hn::Sqrt(sum); });
    case Distance::cosine:
      return fill([](auto sum, auto a, auto b) HWY_ATTR { return hn::Add(sum, hn::Mul(a, b)); }, same);
    case Distance::l1:
      return fill([](auto sum, auto a, auto b) HWY_ATTR { return hn::Add(sum, hn::Abs(hn::Sub(a, b))); }, same);
    case Distance::l_infinity:
      return fill([](auto sum, auto a, auto b) HWY_ATTR { return hn::Max(sum, hn::Abs(hn::Sub(a, b))); }, same);
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(fill_distances);

namespace models {

Distances::Distances(Features X, Distance kind, bool standardize)
    : kind_(kind), order_(natural_order(X.rows())), scales_(X.rows(), 1), lengths_(X.rows(), 1) {
  const DesignMatrix data(X.dense(), X.sparse());
  const DesignMatrix::Moments moments = plain_moments(data, true);
  const Vector deviations = deviations_of(moments, X.rows(), standardize);
  for (Index i = 0; i < X.rows() && kind == Distance::cosine; ++i) {
    double largest = 0;
    double squared = 0;
    data.for_row(i, [&](Index j, double entry) { largest = std::max(largest, std::abs(entry / deviations[j])); });
    if (largest == 0)
      fail(ErrorCode::invalid_argument, "row {} of X (from 0) is all zeros, and has no cosine distance", i);
    scales_[i] = unit_scale(largest);
    data.for_row(i, [&](Index j, double entry) { squared += std::pow(entry / deviations[j] * scales_[i], 2); });
    lengths_[i] = std::sqrt(squared);
  }
  if (40 * data.entries() < X.rows() * X.cols()) {
    sparse_.emplace(data, Vector(X.cols()), reciprocals(deviations));
    return;
  }
  // An odd number of cache lines keeps the columns out of one another's sets.
  dense_ = Matrix(((X.rows() + 39) / 8 | 1) * 8, X.cols());
  for (Index j = 0; j < X.cols(); ++j)
    data.for_column(j, [&](Index i, double entry) { dense_(i, j) = entry / deviations[j] * scales_[i]; });
}

double Distances::sum_over_pair(Index first, Index second, const auto& add) const {
  double sum = 0;
  for (Index j = 0; j < dense_.cols(); ++j) sum = add(sum, dense_(first, j), dense_(second, j));
  if (!sparse_) return sum;
  const CsrView& X = sparse_->view();
  const Index a = order_[first];
  const Index b = order_[second];
  for (Index p = X.offsets[a], q = X.offsets[b]; p < X.offsets[a + 1] || q < X.offsets[b + 1];) {
    const Index left = p < X.offsets[a + 1] ? X.columns[p] : std::numeric_limits<Index>::max();
    const Index right = q < X.offsets[b + 1] ? X.columns[q] : std::numeric_limits<Index>::max();
    sum = add(sum, left <= right ? scales_[a] * X.values[p++] : 0, right <= left ? scales_[b] * X.values[q++] : 0);
  }
  return sum;
}

// Where 1 - cosine would cancel, it is half the squared distance between the samples at length 1.
double Distances::cosine_distance(Index first, Index second, double inner_product) const {
  const double own = lengths_[order_[first]];
  const double other = lengths_[order_[second]];
  const double distance = 1 - inner_product / (own * other);
  if (distance > 1e-6) return distance;
  return sum_over_pair(first, second,
                       [&](double sum, double a, double b) { return sum + std::pow(a / own - b / other, 2) / 2; });
}

void Distances::fill(Index from, Index begin, Index end, double* distances) const {
  const auto add = [kind = kind_](double sum, double a, double b) {
    if (kind == Distance::l_infinity) return std::max(sum, std::abs(a - b));
    return sum + (kind == Distance::cosine ? a * b : (kind == Distance::l1 ? std::abs(a - b) : (a - b) * (a - b)));
  };
  if (!sparse_) HWY_DYNAMIC_DISPATCH(fill_distances)(dense_, kind_, from, begin, end, distances);
  for (Index k = begin; k < end && sparse_; ++k) {
    const double sum = sum_over_pair(from, k, add);
    distances[k - begin] = kind_ == Distance::euclidean ? std::sqrt(sum) : sum;
  }
  for (Index k = begin; k < end && kind_ == Distance::cosine; ++k)
    distances[k - begin] = cosine_distance(from, k, distances[k - begin]);
}

void Distances::swap(Index a, Index b) {
  std::swap(order_[a], order_[b]);
  for (Index j = 0; j < dense_.cols(); ++j) std::swap(dense_(a, j), dense_(b, j));
}

}  // namespace models
}  // namespace orthant
#endif
