// The scalar types, the index type and the small enumerations that every module shares.
#pragma once

#include <complex>
#include <concepts>
#include <cstdint>
#include <type_traits>

/// Marks what the shared library exports; everything else is hidden.
#define ORTHANT_API __attribute__((visibility("default")))

namespace orthant {

/// Every size, count and position.
using Index = std::int64_t;

template <class T>
concept ComplexScalar = std::same_as<T, std::complex<float>> || std::same_as<T, std::complex<double>>;

/// The four element types of the dense module. The modules above it work in double.
template <class T>
concept Scalar = std::same_as<T, float> || std::same_as<T, double> || ComplexScalar<T>;

namespace detail {

// A trait, because compilers disagree on how to spell a decltype in a symbol's name.
template <class T>
struct RealOf {
  using type = T;
};
template <class T>
struct RealOf<std::complex<T>> {
  using type = T;
};

}  // namespace detail

/// The type of a norm of T: float or double.
template <class T>
using Real = typename detail::RealOf<T>::type;

/// Whether an operation sees A, its transpose or its conjugate transpose.
enum class Transpose { no, yes, conjugate };

/// The half of a square matrix that holds the data.
enum class Triangle { lower, upper };

}  // namespace orthant
