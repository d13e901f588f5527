#include "linear/least_squares/gradient.hpp"

#include <vector>

#include "core/accurate_sum.hpp"
#include "sparse/csr.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linear/least_squares/gradient.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

using Lanes = Doubles::Vec;

/// a b - product, exactly.
HWY_INLINE Lanes product_error(Lanes a, Lanes b, Lanes product) {
#if HWY_NATIVE_FMA
  return hn::MulSub(a, b, product);
#else
  // Dekker's split into halves whose products are exact.
  const auto upper_half = [](Lanes v) HWY_ATTR {
    const Lanes spread = hn::Mul(v, Doubles::all(0x1p27 + 1));
    return hn::Sub(spread, hn::Sub(spread, v));
  };
  const Lanes a_high = upper_half(a);
  const Lanes b_high = upper_half(b);
  const Lanes a_low = hn::Sub(a, a_high);
  const Lanes b_low = hn::Sub(b, b_high);
  return hn::MulAdd(a_low, b_low,
                    hn::MulAdd(a_low, b_high, hn::MulAdd(a_high, b_low, hn::MulSub(a_high, b_high, product))));
#endif
}

HWY_INLINE void add_product(Lanes a, Lanes b, Lanes& high, Lanes& low) {
  const Lanes term = hn::Mul(a, b);
  const Lanes sum = hn::Add(high, term);
  const Lanes taken = hn::Sub(sum, high);
  const Lanes error = hn::Add(hn::Sub(high, hn::Sub(sum, taken)), hn::Sub(term, taken));
  low = hn::Add(low, hn::Add(error, product_error(a, b, term)));
  high = sum;
}

/// (high, low) += factor * column
void add_multiple(double factor, const double* column, double* high, double* low, Index size) {
  for_each_register(size, [=](auto lanes, Index i) HWY_ATTR {
    Lanes sum = lanes.load(high + i);
    Lanes errors = lanes.load(low + i);
    add_product(lanes.all(factor), lanes.load(column + i), sum, errors);
    lanes.store(sum, high + i);
    lanes.store(errors, low + i);
  });
}

/// total += column . (high, low), while the memory at `upcoming` is fetched for later.
void add_dot(const double* column, const double* high, const double* low, Index size, Index upcoming,
             AccurateSum& total) {
  Lanes sum = Doubles::zero();
  Lanes errors = Doubles::zero();
  Lanes small_terms = Doubles::zero();
  for_each_register(size, [&](auto lanes, Index i) HWY_ATTR {
    __builtin_prefetch(column + upcoming + i, 0, 2);
    const Lanes entries = lanes.load(column + i);
    add_product(entries, lanes.load(high + i), sum, errors);
    small_terms = hn::MulAdd(entries, lanes.load(low + i), small_terms);
  });
  HWY_ALIGN double parts[hn::MaxLanes(Doubles::tag)];
  hn::Store(sum, Doubles::tag, parts);
  for (Index lane = 0; lane < Doubles::count(); ++lane) total.add(parts[lane]);
  total.low += Doubles::sum(hn::Add(errors, small_terms));
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(add_multiple);
HWY_EXPORT(add_dot);

namespace lsq {
namespace {

/// What one thread gathers from its rows.
struct alignas(64) Share {
  BasicVector<AccurateSum> gradient;
  double residual_square = 0;
  double fitted_square = 0;

  /// Counts a row's residual, and returns it times its weight.
  AccurateSum weigh(AccurateSum residual, double b, double weight) {
    AccurateSum normalized{residual.high};
    normalized.add(residual.low);
    const double r = normalized.high;
    residual_square += weight * r * r;
    fitted_square += weight * (b - r) * (b - r);
    return weight == 1 ? normalized
                       : AccurateSum{weight * r, std::fma(weight, r, -(weight * r)) + weight * normalized.low};
  }
};

double weight_of(const Problem& problem, Index row) { return problem.weights().empty() ? 1 : problem.weights()[row]; }

/// A strip of rows stays in cache between the two products.
void add_dense_rows(const Problem& problem, ConstVectorView x, ConstVectorView b, Index begin, Index end,
                    Share& share) {
  const ConstMatrixView A = problem.dense();
  const Index strip = std::clamp<Index>(32768 / (A.cols() + 1) / 8 * 8, 64, 1024);
  Vector high(strip);
  Vector low(strip);
  for (; begin < end; begin += strip) {
    const Index count = std::min(strip, end - begin);
    std::copy_n(&b[begin], count, high.data());
    std::fill_n(low.data(), count, 0.0);
    for (Index j = 0; j < A.cols(); ++j)
      HWY_DYNAMIC_DISPATCH(add_multiple)(-x[j], &A(begin, j), high.data(), low.data(), count);
    for (Index i = 0; i < count; ++i) {
      const AccurateSum weighted = share.weigh({high[i], low[i]}, b[begin + i], weight_of(problem, begin + i));
      high[i] = weighted.high;
      low[i] = weighted.low;
    }
    const Index upcoming = std::min(strip, end - begin - count);
    for (Index j = 0; j < A.cols(); ++j) {
      HWY_DYNAMIC_DISPATCH(add_dot)(&A(begin, j), high.data(), low.data(), count, upcoming, share.gradient[j]);
    }
  }
}

void add_sparse_rows(const Problem& problem, ConstVectorView x, ConstVectorView b, Index begin, Index end,
                     Share& share) {
  const CsrView A(*problem.sparse());
  for (Index i = begin; i < end; ++i) {
    AccurateSum residual{b[i]};
    A.for_row(i, [&](Index j, double value) { residual.add_product(value, -x[j]); });
    const AccurateSum weighted = share.weigh(residual, b[i], weight_of(problem, i));
    A.for_row(i, [&](Index j, double value) {
      share.gradient[j].add_product(value, weighted.high);
      share.gradient[j].low += value * weighted.low;
    });
  }
}

}  // namespace

Gradient accurate_gradient(const Problem& problem, ConstVectorView x, ConstVectorView b) {
  const Index m = problem.rows();
  const int parts = parts_for(m, problem.sparse() != nullptr ? mean_row_length(*problem.sparse()) : problem.cols());
  std::vector<Share> shares(static_cast<std::size_t>(parts));
  parallel_parts(parts, [&](int part) {
    Share& share = shares[static_cast<std::size_t>(part)];
    share.gradient = BasicVector<AccurateSum>(x.size());
    const auto add_rows = problem.sparse() != nullptr ? add_sparse_rows : add_dense_rows;
    add_rows(problem, x, b, part_begin(m, part, parts), part_begin(m, part + 1, parts), share);
  });

  // The high parts, and then the low ones.
  const Index n = x.size();
  Vector sums(2 * n);
  const auto add = [n](VectorView to, Index j, double high, double low) {
    AccurateSum total{to[j], to[n + j]};
    total.add(high, low);
    to[j] = total.high;
    to[n + j] = total.low;
  };
  Gradient gradient{.values = Vector(n)};
  for (const Share& share : shares) {
    for (Index j = 0; j < n; ++j) add(sums, j, share.gradient[j].high, share.gradient[j].low);
    gradient.residual_norm = std::hypot(gradient.residual_norm, std::sqrt(share.residual_square));
    gradient.fitted_norm = std::hypot(gradient.fitted_norm, std::sqrt(share.fitted_square));
  }
  const Team team = problem.team();
  team.fold(sums, [&](VectorView earlier, ConstVectorView later) {
    for (Index j = 0; j < n; ++j) add(earlier, j, later[j], later[n + j]);
  });
  for (Index j = 0; j < n; ++j) gradient.values[j] = sums[j] + sums[n + j];
  gradient.residual_norm = team.norm2(gradient.residual_norm);
  gradient.fitted_norm = team.norm2(gradient.fitted_norm);
  return gradient;
}

}  // namespace lsq
}  // namespace orthant
#endif
