#include "sparse/ldlt/blocks.hpp"

#include <cblas.h>

#include "core/pivot_block.hpp"
#include "dense/lapack.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sparse/ldlt/blocks.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace orthant::HWY_NAMESPACE {

/// to(:, j) = from(:, j) * factors[j], or divided by them.
void scale_columns(const ldlt::Block& from, const double* factors, bool divide, const ldlt::Block& to) {
  for (Index j = 0; j < from.cols; ++j) {
    const double* source = from.column(j);
    double* target = to.column(j);
    const auto factor = Doubles::all(divide ? 1 / factors[j] : factors[j]);
    for_each_register(from.rows, [&](auto lanes, Index i)
                                     HWY_ATTR { lanes.store(hn::Mul(lanes.load(source + i), factor), target + i); });
  }
}

/// B = B L^-T for a few columns, a strip of rows at a time.
void substitute_columns(const ldlt::Block& L, const ldlt::Block& B) {
  for (Index j = 1; j < B.cols; ++j) {
    const double* weights = L.data + j;
    double* target = B.column(j);
    for_each_register(B.rows, [&, B, stride = L.stride](auto lanes, Index i) HWY_ATTR {
      auto sum = lanes.load(target + i);
      for (Index k = 0; k < j; ++k)
        sum = hn::NegMulAdd(lanes.all(weights[k * stride]), lanes.load(B.column(k) + i), sum);
      lanes.store(sum, target + i);
    });
  }
}

}  // namespace orthant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orthant {

HWY_EXPORT(scale_columns);
HWY_EXPORT(substitute_columns);

namespace ldlt {
namespace {

/// Recursions halve the columns down to this many, so that nearly all work is in gemm.
constexpr Index narrow = 8;

Index halved(Index cols) { return (cols / 2 + narrow - 1) / narrow * narrow; }

void substitute(Block L, Block B) {
  if (B.cols <= narrow) {
    HWY_DYNAMIC_DISPATCH(substitute_columns)(L, B);
    return;
  }
  const Index left = halved(B.cols);
  const Index right = B.cols - left;
  substitute(L.part(0, 0, left, left), B.part(0, 0, B.rows, left));
  subtract_outer(B.part(0, 0, B.rows, left), L.part(left, 0, right, left), B.part(0, left, B.rows, right));
  substitute(L.part(left, left, right, right), B.part(0, left, B.rows, right));
}

bool has_pairs(Pivots pivots, Index count) {
  return std::any_of(pivots.subdiagonal, pivots.subdiagonal + count, [](double entry) { return entry != 0; });
}

void divide_columns(Block B, Pivots pivots) {
  if (!has_pairs(pivots, B.cols)) {
    HWY_DYNAMIC_DISPATCH(scale_columns)(B, pivots.diagonal, true, B);
    return;
  }
  const auto single = [&](Index j, double pivot) {
    for (Index i = 0; i < B.rows; ++i) B.column(j)[i] /= pivot;
  };
  const auto pair = [&](Index j, const PivotBlock<double>& block) {
    for (Index i = 0; i < B.rows; ++i) block.solve(B.column(j)[i], B.column(j + 1)[i]);
  };
  for_each_pivot<double>([&](Index j) { return pivots.diagonal[j]; }, {pivots.subdiagonal, B.cols}, single, pair);
}

}  // namespace

Block times_pivots(Block L, Pivots pivots, double* memory) {
  const Block product{.data = memory, .rows = L.rows, .cols = L.cols, .stride = L.rows};
  HWY_DYNAMIC_DISPATCH(scale_columns)(L, pivots.diagonal, false, product);
  for (Index j = 0; j < L.cols; ++j) {
    for (Index i = 0; pivots.subdiagonal[j] != 0 && i < L.rows; ++i) {
      product.column(j)[i] += pivots.subdiagonal[j] * L.column(j + 1)[i];
      product.column(j + 1)[i] += pivots.subdiagonal[j] * L.column(j)[i];
    }
  }
  return product;
}

void subtract_outer(Block A, Block B, Block C, bool overwrite) {
  const auto size = [](Index count) { return static_cast<int>(count); };
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, size(C.rows), size(C.cols), size(A.cols), -1, A.data,
              size(A.stride), B.data, size(B.stride), overwrite ? 0 : 1, C.data, size(C.stride));
}

void eliminate_below(Block L, Pivots pivots, Block B) {
  constexpr Index strip = 192;  // rows that stay in cache through the recursion
  for (Index begin = 0; begin < B.rows; begin += strip) {
    const Block rows = B.row_range(begin, std::min(begin + strip, B.rows));
    substitute(L, rows);
    divide_columns(rows, pivots);
  }
}

Index factorize_in_order(Block A, Pivots pivots, const PivotRule& rule, Index first_step, double* scratch) {
  Index replaced = 0;
  if (A.cols <= narrow) {
    for (Index j = 0; j < A.cols; ++j) {
      double* column = A.column(j);
      pivots.diagonal[j] = rule.accept(first_step + j, column[j], replaced);
      pivots.subdiagonal[j] = 0;
      for (Index k = j + 1; k < A.cols; ++k) {
        const double multiplier = column[k] / pivots.diagonal[j];
        for (Index i = k; i < A.cols; ++i) A.column(k)[i] -= multiplier * column[i];
        column[k] = multiplier;
      }
    }
    return replaced;
  }
  const Index left = halved(A.cols);
  const Index right = A.cols - left;
  const Block corner = A.part(0, 0, left, left);
  const Block below = A.part(left, 0, right, left);
  const Block rest = A.part(left, left, right, right);
  replaced = factorize_in_order(corner, pivots, rule, first_step, scratch);
  eliminate_below(corner, pivots, below);
  subtract_outer(below, times_pivots(below, pivots, scratch), rest);
  return replaced + factorize_in_order(rest, pivots.from(left), rule, first_step + left, scratch);
}

// Rook pivoting takes a small pivot only when its whole column in the block is as small, and bounds the entries of
// L. Lifting the pivot afterwards is therefore a small change to A.
Index factorize_with_search(Block A, Pivots pivots, int* swaps, double floor, double* scratch) {
  const auto order = static_cast<int>(A.cols);
  lapack::checked(LAPACKE_dsytrf_rk_work(LAPACK_COL_MAJOR, 'L', order, A.data, static_cast<int>(A.stride),
                                         pivots.subdiagonal, swaps, scratch, order * order));
  for (Index j = 0; j < A.cols; ++j) pivots.diagonal[j] = A.column(j)[j];
  Index replaced = 0;
  for (Index j = 0; j < A.cols; j += pivots.subdiagonal[j] != 0 ? 2 : 1) {
    double& largest = pivots.subdiagonal[j] != 0 ? pivots.subdiagonal[j] : pivots.diagonal[j];
    if (std::abs(largest) >= floor) continue;
    largest = std::copysign(floor, largest);
    ++replaced;
  }
  return replaced;
}

}  // namespace ldlt
}  // namespace orthant
#endif
