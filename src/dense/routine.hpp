// Choosing among the four precisions of a BLAS or LAPACK routine.
#pragma once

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

}  // namespace orthant
