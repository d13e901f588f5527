#include "models/clusters/distances.hpp"

#include "core/fail.hpp"
#include "core/permute.hpp"
#include "core/short_vectors.hpp"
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
      s0 = add(s0, hn::Sub(own, lanes.load(others)));
      s1 = add(s1, hn::Sub(own, lanes.load(others + width)));
      s2 = add(s2, hn::Sub(own, lanes.load(others + 2 * width)));
      s3 = add(s3, hn::Sub(own, lanes.load(others + 3 * width)));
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

void fill_distances(const Matrix& X, Distance kind, Index from, Index begin, Index end, double* distances) {
  const auto squares = [](auto sum, auto difference) HWY_ATTR { return hn::Add(sum, hn::Mul(difference, difference)); };
  const auto same = [](auto sum) HWY_ATTR { return sum; };
  switch (kind) {
    case Distance::euclidean:
      return fill_with(X, from, begin, end, distances, squares, [](auto sum) HWY_ATTR { return hn::Sqrt(sum); });
    case Distance::cosine:
      return fill_with(X, from, begin, end, distances, squares,
                       [](auto sum) HWY_ATTR { return hn::Mul(sum, Doubles::all(0.5)); });
    case Distance::l1:
      return fill_with(
          X, from, begin, end, distances,
          [](auto sum, auto difference) HWY_ATTR { return hn::Add(sum, hn::Abs(difference)); }, same);
    case Distance::l_infinity:
      return fill_with(
          X, from, begin, end, distances,
          [](auto sum, auto difference) HWY_ATTR { return hn::Max(sum, hn::Abs(difference)); }, same);
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(fill_distances);

namespace models {

// The cosine distance is half the squared distance between samples of length 1, which does not cancel.
Distances::Distances(Features X, Distance kind, bool standardize)
    : kind_(kind), order_(natural_order(X.rows())), lengths_(X.rows(), 1) {
  const DesignMatrix data(X.dense(), X.sparse());
  const DesignMatrix::Moments moments = plain_moments(data, true);
  const Vector deviations = deviations_of(moments, X.rows(), standardize);
  for (Index i = 0; i < X.rows() && kind == Distance::cosine; ++i) {
    lengths_[i] = 0;
    data.for_row(i, [&](Index j, double entry) { lengths_[i] = brief::hypot(lengths_[i], entry / deviations[j]); });
    if (lengths_[i] == 0)
      fail(ErrorCode::invalid_argument, "row {} of X (from 0) is all zeros, and has no cosine distance", i);
  }
  if (40 * data.entries() < X.rows() * X.cols()) {
    sparse_.emplace(data, Vector(X.cols()), reciprocals(deviations));
    return;
  }
  // An odd number of cache lines keeps the columns out of one another's sets.
  dense_ = Matrix(((X.rows() + 39) / 8 | 1) * 8, X.cols());
  for (Index j = 0; j < X.cols(); ++j)
    data.for_column(j, [&](Index i, double entry) { dense_(i, j) = entry / deviations[j] / lengths_[i]; });
}

double Distances::sparse_distance(const CsrView& X, Index a, Index b) const {
  double sum = 0;
  const double scale_a = 1 / lengths_[a];
  const double scale_b = 1 / lengths_[b];
  for (Index p = X.offsets[a], q = X.offsets[b]; p < X.offsets[a + 1] || q < X.offsets[b + 1];) {
    const Index left = p < X.offsets[a + 1] ? X.columns[p] : std::numeric_limits<Index>::max();
    const Index right = q < X.offsets[b + 1] ? X.columns[q] : std::numeric_limits<Index>::max();
    const double size =
        std::abs((left <= right ? scale_a * X.values[p++] : 0) - (right <= left ? scale_b * X.values[q++] : 0));
    sum = kind_ == Distance::l_infinity ? std::max(sum, size) : sum + (kind_ == Distance::l1 ? size : size * size);
  }
  return kind_ == Distance::euclidean ? std::sqrt(sum) : (kind_ == Distance::cosine ? sum / 2 : sum);
}

void Distances::fill(Index from, Index begin, Index end, double* distances) const {
  if (!sparse_) return HWY_DYNAMIC_DISPATCH(fill_distances)(dense_, kind_, from, begin, end, distances);
  for (Index k = begin; k < end; ++k) distances[k - begin] = sparse_distance(sparse_->view(), order_[from], order_[k]);
}

void Distances::swap(Index a, Index b) {
  std::swap(order_[a], order_[b]);
  for (Index j = 0; j < dense_.cols(); ++j) std::swap(dense_(a, j), dense_(b, j));
}

}  // namespace models
}  // namespace orthant
#endif
