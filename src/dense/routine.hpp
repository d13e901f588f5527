// Choosing among the four precisions of a BLAS or LAPACK routine.
#pragma once

#include "core/checkpoint.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// Of the s, d, c and z forms, the one for T.
template <Scalar T>
constexpr auto routine_for(auto real_single, auto real_double, auto complex_single, auto complex_double) {
  if constexpr (std::same_as<T, float>) {
    return real_single;
  } else if constexpr (std::same_as<T, double>) {
    return real_double;
  } else if constexpr (std::same_as<T, std::complex<float>>) {
    return complex_single;
  } else {
    return complex_double;
  }
}

/// A product of sizes as an operation count, safe from overflow.
inline double flops(Index a, Index b, Index c = 1) {
  return static_cast<double>(a) * static_cast<double>(b) * static_cast<double>(c);
}

/// The speed of a kind of dense routine, as a share of that of gemm. They were measured at orders of some thousands.
struct DenseSpeed {
  double efficiency;
  bool uses_all_threads;
};
inline constexpr DenseSpeed product_speed{.efficiency = 1, .uses_all_threads = true};
inline constexpr DenseSpeed elimination_speed{.efficiency = 0.8, .uses_all_threads = true};
/// Of routines whose panels or searches for pivots keep the other threads waiting.
inline constexpr DenseSpeed panel_speed{.efficiency = 0.8, .uses_all_threads = false};
/// Of those that spend half their flops on products with a vector, at the speed of memory.
inline constexpr DenseSpeed reduction_speed{.efficiency = 0.3, .uses_all_threads = false};

/// Comes before a call of BLAS or LAPACK with so many operations on T, and declines one that the time limit rules out.
template <Scalar T = double>
void require_dense_time(const char* name, double operations, DenseSpeed speed) {
  constexpr double like_double = (ComplexScalar<T> ? 4 : 1) * (std::same_as<Real<T>, float> ? 0.5 : 1);
  require_time_for(name, {like_double * operations, speed.efficiency, speed.uses_all_threads});
}

}  // namespace orthant
