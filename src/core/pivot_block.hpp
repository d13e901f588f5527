// The 2 x 2 pivots of an LDL^H factorization.
#pragma once

#include "core/determinant.hpp"

namespace orthant {

/// The Hermitian block [a conj(b); b c] with b != 0. Everything is scaled by |b| so that nothing overflows.
template <Scalar T>
class PivotBlock {
 public:
  PivotBlock(Real<T> a, T b, Real<T> c)
      : scale_(std::abs(b)), a_(a / scale_), b_(b / scale_), c_(c / scale_), determinant_(a_ * c_ - 1) {}

  void solve(T& first, T& second) const {
    const T x = first / scale_;
    const T y = second / scale_;
    first = (c_ * x - conjugate(b_) * y) / determinant_;
    second = (a_ * y - b_ * x) / determinant_;
  }

  void add_to(LogDeterminant<T>& determinant) const {
    multiply_by(determinant, determinant_);
    determinant.log_abs += 2 * std::log(scale_);
  }

  void add_to(Inertia& inertia) const {
    if (determinant_ < 0) {
      ++inertia.positive;
      ++inertia.negative;
    } else {
      (a_ > 0 ? inertia.positive : inertia.negative) += 2;
    }
  }

 private:
  Real<T> scale_;
  Real<T> a_;
  T b_;
  Real<T> c_;
  Real<T> determinant_;
};

inline void count_pivot(Inertia& inertia, double pivot) {
  if (pivot == 0) {
    ++inertia.zero;
  } else {
    ++(pivot > 0 ? inertia.positive : inertia.negative);
  }
}

/// Walks the block diagonal matrix D, calling single(i, d_i) or pair(i, block). A nonzero subdiagonal[i] joins rows
/// i and i + 1; diagonal(i) gives the real d_i.
template <Scalar T>
void for_each_pivot(const auto& diagonal, VectorIn<T> subdiagonal, const auto& single, const auto& pair) {
  for (Index i = 0; i < subdiagonal.size(); ++i) {
    if (subdiagonal[i] == T{}) {
      single(i, diagonal(i));
    } else {
      pair(i, PivotBlock<T>(diagonal(i), subdiagonal[i], diagonal(i + 1)));
      ++i;
    }
  }
}

template <Scalar T>
Inertia inertia_of_pivots(const auto& diagonal, VectorIn<T> subdiagonal) {
  Inertia inertia;
  for_each_pivot<T>(
      diagonal, subdiagonal, [&](Index /*i*/, Real<T> pivot) { count_pivot(inertia, pivot); },
      [&](Index /*i*/, const PivotBlock<T>& block) { block.add_to(inertia); });
  return inertia;
}

template <Scalar T>
LogDeterminant<T> determinant_of_pivots(const auto& diagonal, VectorIn<T> subdiagonal) {
  LogDeterminant<T> determinant;
  for_each_pivot<T>(
      diagonal, subdiagonal, [&](Index /*i*/, Real<T> pivot) { multiply_by(determinant, pivot); },
      [&](Index /*i*/, const PivotBlock<T>& block) { block.add_to(determinant); });
  return determinant;
}

/// b = D^-1 b
template <Scalar T>
void divide_by_pivots(const auto& diagonal, VectorIn<T> subdiagonal, VectorOut<T> b) {
  for_each_pivot<T>(
      diagonal, subdiagonal, [&](Index i, Real<T> pivot) { b[i] /= pivot; },
      [&](Index i, const PivotBlock<T>& block) { block.solve(b[i], b[i + 1]); });
}

}  // namespace orthant
