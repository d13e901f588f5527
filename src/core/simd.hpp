// Serial vector loops, compiled for several instruction sets and chosen at run time. Most code wants their
// parallel forms in kernels.hpp.
#pragma once

#include "orthant/core/types.hpp"

namespace orthant::simd {

/// "avx512", "avx2", "neon", "scalar" and so on.
[[nodiscard]] const char* target_name();

[[nodiscard]] bool all_finite(const float* x, Index size);
[[nodiscard]] bool all_finite(const double* x, Index size);

[[nodiscard]] double dot(const double* x, const double* y, Index size);
[[nodiscard]] double sum_abs(const double* x, Index size);
/// NaN if any entry is.
[[nodiscard]] double max_abs(const double* x, Index size);
/// The sum of (scale * x[i])^2.
[[nodiscard]] double sum_squares(double scale, const double* x, Index size);

/// y = alpha x + beta y. With beta = 0, y is not read.
void axpby(double alpha, const double* x, double beta, double* y, Index size);
/// y[i] = d[i] x[i]; y may be x.
void multiply(const double* d, const double* x, double* y, Index size);

}  // namespace orthant::simd
