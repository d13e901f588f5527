// Textbook matrix arithmetic in complex double, the reference for all four scalar types.
#pragma once

#include <cmath>

#include "orthant/dense/blas.hpp"
#include "support/check.hpp"
#include "support/reference.hpp"

#define ALL_SCALARS float, double, std::complex<float>, std::complex<double>

namespace orthant::testing {

using Complex = std::complex<double>;

/// A copy of any matrix or vector, to compute the expected result with.
struct Plain {
  BasicMatrix<Complex> entries;

  explicit Plain(Index rows, Index cols) : entries(rows, cols) {}
  template <class T>
  Plain(const BasicMatrix<T>& A) : entries(A.rows(), A.cols()) {
    std::copy(A.values().begin(), A.values().end(), entries.data());
  }
  template <class T>
  Plain(const BasicVector<T>& x) : Plain(BasicMatrix<T>(as_column(x))) {}

  static Plain identity(Index size) { return BasicMatrix<Complex>::identity(size); }
  static Plain diagonal(const Plain& values);

  [[nodiscard]] Plain op(Transpose transpose) const;
  [[nodiscard]] Plain adjoint() const { return op(Transpose::conjugate); }
  [[nodiscard]] Plain triangle(Triangle kept, Diagonal diagonal = Diagonal::stored) const;
  [[nodiscard]] Plain rows_in(ConstIndexView order) const;

  template <Scalar T>
  [[nodiscard]] BasicMatrix<T> as() const {
    BasicMatrix<T> A(entries.rows(), entries.cols());
    std::transform(entries.values().begin(), entries.values().end(), A.data(), [](Complex entry) {
      if constexpr (ComplexScalar<T>) {
        return T(entry);
      } else {
        return static_cast<T>(entry.real());
      }
    });
    return A;
  }
};

Plain operator*(const Plain& A, const Plain& B);
Plain operator*(Complex alpha, const Plain& A);
Plain operator+(const Plain& A, const Plain& B);
/// The largest difference between entries; infinity for NaN or other shapes.
double gap(const Plain& A, const Plain& B);
Plain random_complex(Index rows, Index cols, std::uint64_t seed);

template <Scalar T>
inline constexpr double tolerance = 500.0 * std::numeric_limits<Real<T>>::epsilon();

template <Scalar T>
BasicMatrix<T> sample(Index rows, Index cols, std::uint64_t seed) {
  return random_complex(rows, cols, seed).as<T>();
}

template <Scalar T>
BasicVector<T> sample(Index size, std::uint64_t seed) {
  return BasicVector<T>(sample<T>(size, 1, seed).values());
}

template <Scalar T>
BasicMatrix<T> sample_hermitian(Index size, std::uint64_t seed, double shift = 0) {
  const Plain A = random_complex(size, size, seed);
  return (Complex(0.5) * (A + A.adjoint()) + Complex(shift) * Plain::identity(size)).as<T>();
}

inline constexpr std::initializer_list<Transpose> all_transposes{Transpose::no, Transpose::yes, Transpose::conjugate};
inline constexpr std::initializer_list<Triangle> both_triangles{Triangle::lower, Triangle::upper};

}  // namespace orthant::testing
