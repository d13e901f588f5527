#include "core/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "core/short_vectors.hpp"

namespace orthant::kernels {
namespace {

/// On such a vector, choosing threads and an instruction set would take longer than the work.
bool is_short(ConstVectorView x) { return x.size() <= brief::longest; }

double fold_short(ConstVectorView x, const auto& add) { return std::accumulate(x.begin(), x.end(), 0.0, add); }

double sum_squares(double scale, ConstVectorView x) {
  if (is_short(x))
    return fold_short(x, [scale](double sum, double entry) { return sum + (scale * entry) * (scale * entry); });
  return parallel_reduce(
      x.size(), 1, [&](Index begin, Index end) { return simd::sum_squares(scale, x.data() + begin, end - begin); });
}

}  // namespace

void fill(VectorView x, double value) {
  if (is_short(x)) return std::fill(x.begin(), x.end(), value);
  parallel_for(x.size(), 1, [&](Index begin, Index end) { std::fill(x.data() + begin, x.data() + end, value); });
}

void copy(ConstVectorView from, VectorView to) {
  if (is_short(from)) return void(std::copy(from.begin(), from.end(), to.begin()));
  parallel_for(from.size(), 1,
               [&](Index begin, Index end) { std::copy(from.data() + begin, from.data() + end, to.data() + begin); });
}

void axpby(double alpha, ConstVectorView x, double beta, VectorView y) {
  if (is_short(x)) return simd::axpby(alpha, x.data(), beta, y.data(), x.size());
  parallel_for(x.size(), 1, [&](Index begin, Index end) {
    simd::axpby(alpha, x.data() + begin, beta, y.data() + begin, end - begin);
  });
}

void subtract(ConstVectorView a, ConstVectorView b, VectorView difference) {
  parallel_for(a.size(), 1, [&](Index begin, Index end) {
#pragma omp simd
    for (Index i = begin; i < end; ++i) difference[i] = a[i] - b[i];
  });
}

void multiply(ConstVectorView d, ConstVectorView x, VectorView y) {
  parallel_for(x.size(), 1, [&](Index begin, Index end) {
    simd::multiply(d.data() + begin, x.data() + begin, y.data() + begin, end - begin);
  });
}

double dot(ConstVectorView x, ConstVectorView y) {
  if (is_short(x)) return brief::dot(x.data(), y.data(), x.size());
  return parallel_reduce(
      x.size(), 1, [&](Index begin, Index end) { return simd::dot(x.data() + begin, y.data() + begin, end - begin); });
}

double norm1(ConstVectorView x) {
  if (is_short(x)) return fold_short(x, [](double sum, double entry) { return sum + std::abs(entry); });
  return parallel_reduce(x.size(), 1,
                         [&](Index begin, Index end) { return simd::sum_abs(x.data() + begin, end - begin); });
}

double norm2(ConstVectorView x) {
  // Above this, squares that underflowed are below the rounding error of the sum.
  constexpr double smallest_safe_sum = 0x1p-900;
  const double sum = sum_squares(1, x);
  if (sum >= smallest_safe_sum && sum < infinity) return std::sqrt(sum);
  const double largest = norm_inf(x);
  if (largest == 0 || !std::isfinite(largest)) return largest;
  const double factor = unit_scale(largest);
  return std::sqrt(sum_squares(factor, x)) / factor;
}

double norm_inf(ConstVectorView x) {
  if (is_short(x)) return fold_short(x, [](double most, double entry) { return max_or_nan(most, std::abs(entry)); });
  return parallel_reduce(
      x.size(), 1, [&](Index begin, Index end) { return simd::max_abs(x.data() + begin, end - begin); }, max_or_nan);
}

}  // namespace orthant::kernels
