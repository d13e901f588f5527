#include "dense/entries.hpp"

#include <algorithm>
#include <cmath>

#include "core/checks.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"

namespace orthant {
namespace {

/// Passes that read A(i, j) and A(j, i) go through square tiles, so that both stay in cache.
constexpr Index tile = 32;

template <Scalar T>
Real<T> sum_abs(const T* x, Index size) {
  Real<T> sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (Index i = 0; i < size; ++i) sum += std::abs(x[i]);
  return sum;
}

/// Calls visit(i, j) for i >= j, in parallel, until a call returns false. Returns the first such position.
template <class Visit>
std::optional<Position> visit_lower_triangle(Index size, const Visit& visit) {
  const int parts = threads_for(static_cast<double>(size) * static_cast<double>(size));
  const auto visit_part = [&](int part) -> std::optional<Position> {
    for (Index left = part * tile; left < size; left += parts * tile) {
      for (Index top = left; top < size; top += tile) {
        for (Index j = left; j < std::min(left + tile, size); ++j) {
          for (Index i = std::max(top, j); i < std::min(top + tile, size); ++i) {
            if (!visit(i, j)) return Position{.row = i, .column = j};
          }
        }
      }
    }
    return std::nullopt;
  };
  return reduce_parts(parts, visit_part, [](auto first, auto second) { return first ? first : second; });
}

/// Copies the lower triangle, and returns the sums of magnitudes in the columns of the whole Hermitian matrix.
template <Scalar T>
BasicVector<Real<T>> copy_lower_and_sum(MatrixIn<T> A, MatrixOut<T> copy) {
  const Index n = A.rows();
  const int parts = parts_for(n, n);
  BasicMatrix<Real<T>> sums(n, parts);
  parallel_parts(parts, [&](int part) {
    Real<T>* sum = sums.column(part).data();
    for (Index left = part * tile; left < n; left += parts * tile) {
      for (Index j = left; j < std::min(left + tile, n); ++j) {
        const T* column = &A(0, j);
        if (column != &copy(0, j)) std::copy(column + j, column + n, &copy(j, j));
        sum[j] += sum_abs(column + j, n - j);
        for (Index i = j + 1; i < n; ++i) sum[i] += std::abs(column[i]);
      }
    }
  });
  BasicVector<Real<T>> total(n);
  for (int part = 0; part < parts; ++part) {
    for (Index i = 0; i < n; ++i) total[i] += sums(i, part);
  }
  return total;
}

}  // namespace

template <Scalar T>
void copy_entries(MatrixIn<T> from, MatrixOut<T> to) {
  if (from.empty()) return;
  parallel_for(from.cols(), from.rows(), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) std::copy_n(&from(0, j), from.rows(), &to(0, j));
  });
}

template <Scalar T>
BasicMatrix<T> copy_of(MatrixIn<T> A) {
  auto copy = BasicMatrix<T>::uninitialized(A.rows(), A.cols());
  copy_entries<T>(A, copy);
  return copy;
}

template <Scalar T>
void transpose_entries(MatrixIn<T> from, MatrixOut<T> to) {
  const Index across = (from.cols() + tile - 1) / tile;
  parallel_for((from.rows() + tile - 1) / tile * across, tile * tile, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      const Index top = k / across * tile;
      const Index left = k % across * tile;
      for (Index i = top; i < std::min(top + tile, from.rows()); ++i) {
        for (Index j = left; j < std::min(left + tile, from.cols()); ++j) to(j, i) = from(i, j);
      }
    }
  });
}

template <Scalar T>
BasicMatrix<T> triangle_of(MatrixIn<T> A, Triangle triangle, Diagonal diagonal) {
  BasicMatrix<T> result(A.rows(), A.cols());
  for (Index j = 0; j < A.cols(); ++j) {
    const Index end = triangle == Triangle::lower ? A.rows() : std::min(j + 1, A.rows());
    for (Index i = triangle == Triangle::lower ? j : 0; i < end; ++i) result(i, j) = A(i, j);
    if (diagonal == Diagonal::unit && j < A.rows()) result(j, j) = 1;
  }
  return result;
}

template <Scalar T>
void conjugate_entries(MatrixOut<T> A) {
  if constexpr (ComplexScalar<T>) {
    for (Index j = 0; j < A.cols(); ++j) {
      for (T& entry : A.column(j)) entry = std::conj(entry);
    }
  }
}

template <Scalar T>
void mirror(MatrixOut<T> A, Triangle source) {
  visit_lower_triangle(A.rows(), [&](Index i, Index j) {
    if (source == Triangle::upper) std::swap(i, j);
    A(j, i) = conjugate(A(i, j));
    return true;
  });
}

template <Scalar T>
Real<T> load_general(std::string_view name, MatrixIn<T> A, MatrixOut<T> copy) {
  if (A.empty()) return 0;
  const auto load_columns = [&](Index begin, Index end) {
    double largest = 0;
    for (Index j = begin; j < end; ++j) {
      if (!copy.empty() && A.data() != copy.data()) std::copy_n(&A(0, j), A.rows(), &copy(0, j));
      largest = max_or_nan(largest, sum_abs(&A(0, j), A.rows()));
    }
    return largest;
  };
  const double norm = parallel_reduce(A.cols(), A.rows(), load_columns, max_or_nan);
  if (!std::isfinite(norm)) require_finite<T>(name, A);
  return static_cast<Real<T>>(norm);
}

template <Scalar T>
Real<T> load_hermitian(std::string_view name, MatrixIn<T> A, std::optional<Triangle> triangle, MatrixOut<T> copy) {
  require_square(name, A.rows(), A.cols());
  if (triangle == Triangle::upper) {
    visit_lower_triangle(A.rows(), [&](Index i, Index j) {
      copy(i, j) = conjugate(A(j, i));
      return true;
    });
  }
  double norm = 0;
  for (const Real<T> sum : copy_lower_and_sum<T>(triangle == Triangle::upper ? copy : A, copy)) {
    norm = max_or_nan(norm, sum);
  }
  if (!std::isfinite(norm)) require_finite<T>(name, triangle ? triangle_of<T>(A, *triangle).view() : A);
  if (triangle) return static_cast<Real<T>>(norm);

  if (const auto entry = find_asymmetry<T>(A)) {
    require_finite<T>(name, A);
    reject_asymmetry(name, entry->row, entry->column);
  }
  return static_cast<Real<T>>(norm);
}

template <Scalar T>
std::optional<Position> find_asymmetry(MatrixIn<T> A, Real<T> tolerance) {
  return visit_lower_triangle(A.rows(),
                              [&](Index i, Index j) { return std::abs(A(i, j) - conjugate(A(j, i))) <= tolerance; });
}

template <Scalar T>
std::optional<Position> find_asymmetry(MatrixIn<T> A) {
  if (!find_asymmetry<T>(A, 0)) return std::nullopt;
  auto sums = Vector::uninitialized(A.cols());
  for (Index j = 0; j < A.cols(); ++j) sums[j] = sum_abs(&A(0, j), A.rows());
  return visit_lower_triangle(A.rows(), [&](Index i, Index j) {
    return is_rounding_asymmetry<T>(std::abs(A(i, j) - conjugate(A(j, i))), sums[i], sums[j]);
  });
}

template <Scalar T>
void require_finite_pivots(MatrixIn<T> factors) {
  for (Index i = 0; i < std::min(factors.rows(), factors.cols()); ++i) {
    if (!is_finite(factors(i, i))) reject_overflow();
  }
}

double checked_one_norm(std::string_view name, ConstMatrixView A) { return load_general(name, A, MatrixView()); }

void require_symmetric(std::string_view name, ConstMatrixView A) {
  require_square(name, A.rows(), A.cols());
  require_finite(name, A);
  if (const auto entry = find_asymmetry(A)) reject_asymmetry(name, entry->row, entry->column);
}

#define ORTHANT_INSTANTIATE(T)                                                                              \
  template void copy_entries<T>(MatrixIn<T>, MatrixOut<T>);                                                 \
  template void transpose_entries<T>(MatrixIn<T>, MatrixOut<T>);                                            \
  template BasicMatrix<T> copy_of<T>(MatrixIn<T>);                                                          \
  template BasicMatrix<T> triangle_of<T>(MatrixIn<T>, Triangle, Diagonal);                                  \
  template void conjugate_entries<T>(MatrixOut<T>);                                                         \
  template void mirror<T>(MatrixOut<T>, Triangle);                                                          \
  template Real<T> load_general<T>(std::string_view, MatrixIn<T>, MatrixOut<T>);                            \
  template Real<T> load_hermitian<T>(std::string_view, MatrixIn<T>, std::optional<Triangle>, MatrixOut<T>); \
  template std::optional<Position> find_asymmetry<T>(MatrixIn<T>);                                          \
  template std::optional<Position> find_asymmetry<T>(MatrixIn<T>, Real<T>);                                 \
  template void require_finite_pivots<T>(MatrixIn<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

Vector row_sums(ConstMatrixView A) {
  Vector sums(A.rows());
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) sums[i] += std::abs(A(i, j));
  }
  return sums;
}

}  // namespace orthant
