#include "models/factors/nmf_sweeps.hpp"

#include "core/parallel.hpp"
#include "orthant/dense/products.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/factors/nmf_sweeps.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

template <std::size_t Order>
using SmallGram = std::array<std::array<double, Order>, Order>;

/// What is left once the last variable is eliminated.
template <std::size_t Order>
HWY_INLINE SmallGram<Order - 1> without_last(const SmallGram<Order>& G, double share) {
  SmallGram<Order - 1> rest;
  for (std::size_t a = 0; a + 1 < Order; ++a) {
    for (std::size_t b = 0; b + 1 < Order; ++b)
      rest[a][b] = G[a][b] - share * G[a][Order - 1] * G[b][Order - 1] / G[Order - 1][Order - 1];
  }
  return rest;
}

template <std::size_t Order>
HWY_INLINE bool has_full_rank(const SmallGram<Order>& G, const double* diagonal) {
  if (!(G[Order - 1][Order - 1] > 1e-8 * diagonal[Order - 1])) return false;
  if constexpr (Order > 1) return has_full_rank(without_last(G, 1), diagonal);
  return true;
}

/// The values of one variable in as many rows as a register holds.
using RowValues = std::array<double, hn::MaxLanes(Doubles::tag)>;

HWY_INLINE Doubles::Vec load_rows(const RowValues& from) { return Doubles{}.load(from.data()); }
HWY_INLINE void store_rows(Doubles::Vec values, RowValues& to) { Doubles{}.store(values, to.data()); }

/// Replaces the pulls x by the minimiser over x >= 0. The last variable is the positive part of its value when it alone
/// is free; the others then form a smaller problem.
template <std::size_t Order>
HWY_INLINE void solve_nonnegative(const SmallGram<Order>& G, RowValues* x) {
  constexpr std::size_t last = Order - 1;
  const auto inverse = Doubles::all(1 / G[last][last]);
  auto pull = load_rows(x[last]);
  if constexpr (Order > 1) {
    std::array<RowValues, last> others;
    for (std::size_t a = 0; a < last; ++a)
      store_rows(hn::NegMulAdd(Doubles::all(G[a][last]), hn::Mul(pull, inverse), load_rows(x[a])), others[a]);
    solve_nonnegative(without_last(G, 1), others.data());
    for (std::size_t a = 0; a < last; ++a) pull = hn::NegMulAdd(Doubles::all(G[a][last]), load_rows(others[a]), pull);
  }
  const auto value = hn::Max(hn::Mul(pull, inverse), Doubles::zero());
  store_rows(value, x[last]);
  if constexpr (Order > 1) {
    for (std::size_t a = 0; a < last; ++a)
      store_rows(hn::NegMulAdd(Doubles::all(G[a][last]), value, load_rows(x[a])), x[a]);
    solve_nonnegative(without_last(G, 0), x);
  }
}

/// Some rows of F and of P, side by side in the first cache.
struct Strip {
  static constexpr Index height = 32;
  const ConstMatrixView& G;
  const double* pulls;
  double* factor;

  /// Returns the squared move.
  template <std::size_t Order>
  HWY_INLINE double solve_block(Index first) const {
    SmallGram<Order> block;
    std::array<double, Order> diagonal{};
    for (std::size_t a = 0; a < Order; ++a) {
      std::copy_n(&G(first, first + static_cast<Index>(a)), Order, block[a].begin());
      diagonal[a] = block[a][a];
    }
    if (!has_full_rank(block, diagonal.data())) {
      if constexpr (Order > 1) return solve_block<Order - 1>(first) + solve_block<1>(first + Index{Order} - 1);
      return 0;
    }
    const Doubles lanes;
    alignas(64) std::array<double, Order * height> rest{};
    for (std::size_t a = 0; a < Order; ++a)
      subtract_others(first + static_cast<Index>(a), first, first + Index{Order}, &rest[a * height]);
    auto moved = lanes.zero();
    for (Index i = 0; i < height; i += lanes.count()) {
      std::array<RowValues, Order> x;
      for (std::size_t a = 0; a < Order; ++a) store_rows(lanes.load(&rest[a * height] + i), x[a]);
      solve_nonnegative(block, x.data());
      for (std::size_t a = 0; a < Order; ++a) {
        double* place = factor + (first + static_cast<Index>(a)) * height + i;
        const auto value = load_rows(x[a]);
        const auto change = hn::Sub(value, lanes.load(place));
        moved = hn::MulAdd(hn::Mul(change, lanes.all(diagonal[a])), change, moved);
        lanes.store(value, place);
      }
    }
    return lanes.sum(moved);
  }

  /// The pull on a column, less what the columns outside its block explain.
  HWY_INLINE void subtract_others(Index column, Index block_begin, Index block_end, double* rest) const {
    const Doubles lanes;
    const Index width = lanes.count();
    for (Index i = 0; i < height; i += 4 * width) {
      const double* pull = pulls + column * height + i;
      auto s0 = lanes.load(pull);
      auto s1 = lanes.load(pull + width);
      auto s2 = lanes.load(pull + 2 * width);
      auto s3 = lanes.load(pull + 3 * width);
      const auto subtract = [&](Index begin, Index end) HWY_ATTR {
        for (Index c = begin; c < end; ++c) {
          const auto weight = lanes.all(G(c, column));
          const double* from = factor + c * height + i;
          s0 = hn::NegMulAdd(weight, lanes.load(from), s0);
          s1 = hn::NegMulAdd(weight, lanes.load(from + width), s1);
          s2 = hn::NegMulAdd(weight, lanes.load(from + 2 * width), s2);
          s3 = hn::NegMulAdd(weight, lanes.load(from + 3 * width), s3);
        }
      };
      subtract(block_end, G.rows());
      subtract(0, block_begin);
      lanes.store(s0, rest + i);
      lanes.store(s1, rest + i + width);
      lanes.store(s2, rest + i + 2 * width);
      lanes.store(s3, rest + i + 3 * width);
    }
  }
};

void sweep_strips(const ConstMatrixView& G, const ConstMatrixView& P, const MatrixView& F, Index block, int sweeps,
                  double enough) {
  const Index k = G.rows();
  Matrix pulls(Strip::height, k);
  Matrix factor(Strip::height, k);
  const Strip strip{G, pulls.data(), factor.data()};
  for (Index first = 0; first < F.rows(); first += Strip::height) {
    const Index count = std::min(Strip::height, F.rows() - first);
    for (Index c = 0; c < k; ++c) {
      std::fill(std::copy_n(&P(first, c), count, &pulls(0, c)), &pulls(0, c) + Strip::height, 0.0);
      std::fill(std::copy_n(&F(first, c), count, &factor(0, c)), &factor(0, c) + Strip::height, 0.0);
    }
    double first_move = 0;
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      double moved = 0;
      for (Index c = 0; c < k; c += block) {
        const Index order = std::min(block, k - c);
        moved +=
            order == 1 ? strip.solve_block<1>(c) : (order == 2 ? strip.solve_block<2>(c) : strip.solve_block<3>(c));
      }
      if (sweep == 0) first_move = moved;
      if (moved <= enough * enough * first_move) break;
    }
    for (Index c = 0; c < k; ++c) std::copy_n(&factor(0, c), count, &F(first, c));
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(sweep_strips);

void models::sweep_factor(ConstMatrixView G, ConstMatrixView P, MatrixView F, Index block, int sweeps, double enough) {
  constexpr Index group = 32;
  const Index k = F.cols();
  parallel_for((F.rows() + group - 1) / group, group * k * (1 + k / 8), [&](Index begin, Index end) {
    const Index count = std::min(end * group, F.rows()) - begin * group;
    HWY_DYNAMIC_DISPATCH(sweep_strips)(G, P.block(begin * group, 0, count, k), F.block(begin * group, 0, count, k),
                                       block, sweeps, enough);
  });
}

double models::squared_stationarity(ConstMatrixView G, ConstMatrixView P, ConstMatrixView F) {
  const Matrix explained = product(F, G);
  return parallel_reduce(F.cols(), 2 * F.rows(), [&](Index begin, Index end) {
    double total = 0;
    for (Index c = begin; c < end; ++c) {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index i = 0; i < F.rows(); ++i) {
        // The step to the entry's own minimiser, times the curvature.
        const double slope = std::min(explained(i, c) - P(i, c), G(c, c) * F(i, c));
        sum += slope * slope;
      }
      total += G(c, c) > 0 ? sum / G(c, c) : 0;
    }
    return total;
  });
}

}  // namespace orthant
#endif
