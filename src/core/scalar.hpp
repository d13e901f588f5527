// Helpers that let one template serve real and complex scalars.
#pragma once

#include <cmath>
#include <limits>

#include "orthant/core/types.hpp"

/// Expands INSTANTIATE(T) for each of the four scalar types.
#define ORTHANT_FOR_EACH_SCALAR(INSTANTIATE) \
  INSTANTIATE(float)                         \
  INSTANTIATE(double)                        \
  INSTANTIATE(std::complex<float>)           \
  INSTANTIATE(std::complex<double>)

namespace orthant {

/// The distance from 1 to the next number of T's precision.
template <Scalar T>
inline constexpr Real<T> epsilon_of = std::numeric_limits<Real<T>>::epsilon();

inline constexpr double epsilon = epsilon_of<double>;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Unlike std::conj, keeps a real number real.
template <Scalar T>
T conjugate(T value) {
  if constexpr (ComplexScalar<T>) {
    return std::conj(value);
  } else {
    return value;
  }
}

template <Scalar T>
bool is_finite(T value) {
  return std::isfinite(std::real(value)) && std::isfinite(std::imag(value));
}

/// value / |value|, and 1 for zero.
template <Scalar T>
T sign_of(T value) {
  return value == T{} ? T{1} : value / std::abs(value);
}

/// Unlike std::max, never drops a NaN.
inline double max_or_nan(double a, double b) { return a > b || std::isnan(a) ? a : b; }

/// residual / (matrix * x + b) from four norms. It is never too small through overflow, and infinite for NaN.
inline double backward_error(double residual, double matrix, double x, double b) {
  if (!std::isfinite(residual) || !std::isfinite(x)) return infinity;
  if (residual == 0) return 0;
  const long double largest_matrix = std::fmin(matrix, std::numeric_limits<double>::max());
  return static_cast<double>(residual / (largest_matrix * x + b));
}

/// The power of two that brings a positive `magnitude` into [1, 2). Scaling by it makes no rounding error.
/// Zero gives 1, and the result and its reciprocal are always finite.
inline double unit_scale(double magnitude) {
  constexpr int widest = std::numeric_limits<double>::max_exponent - 2;
  if (magnitude == 0) return 1;
  const int exponent = std::ilogb(magnitude);
  return std::ldexp(1.0, exponent > widest ? -widest : (exponent < -widest ? widest : -exponent));
}

}  // namespace orthant
