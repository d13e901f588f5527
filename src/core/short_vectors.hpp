// Vector loops for code that mostly sees a handful of entries, where the dispatch to SIMD costs more than the work.
#pragma once

#include <cmath>

#include "core/simd.hpp"

namespace orthant::brief {

inline constexpr Index longest = 12;

[[nodiscard]] inline double dot(const double* x, const double* y, Index size) {
  if (size > longest) return simd::dot(x, y, size);
  double sum = 0;
  for (Index i = 0; i < size; ++i) sum += x[i] * y[i];
  return sum;
}

/// y += alpha x
inline void axpy(double alpha, const double* x, double* y, Index size) {
  if (size > longest) return simd::axpby(alpha, x, 1, y, size);
  for (Index i = 0; i < size; ++i) y[i] += alpha * x[i];
}

[[nodiscard]] inline double hypot(double a, double b) {
  const double squared = a * a + b * b;
  return squared > 1e-280 && squared < 1e280 ? std::sqrt(squared) : std::hypot(a, b);
}

}  // namespace orthant::brief
