#include "support/reference.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/random.hpp"
#include "support/check.hpp"

namespace orthant::testing {
namespace {

/// A = H A for a few random reflectors H.
void mix_rows(Matrix& A, std::uint64_t seed) {
  for (std::uint64_t reflector = 0; reflector < 4; ++reflector) {
    const Vector v = random_vector(A.rows(), 4 * seed + reflector);
    const double length = two_norm(v);
    for (Index j = 0; j < A.cols(); ++j) {
      double projection = 0;
      for (Index i = 0; i < A.rows(); ++i) projection += v[i] / length * A(i, j);
      for (Index i = 0; i < A.rows(); ++i) A(i, j) -= 2 * projection * v[i] / length;
    }
  }
}

}  // namespace

Vector random_vector(Index size, std::uint64_t seed) {
  Random random(seed);
  Vector x(size);
  for (double& entry : x) entry = random.uniform(-1, 1);
  return x;
}

Matrix random_matrix(Index rows, Index cols, std::uint64_t seed) {
  return Matrix(ConstMatrixView(random_vector(rows * cols, seed).data(), rows, cols));
}

Matrix random_symmetric(Index size, std::uint64_t seed) {
  Matrix A = random_matrix(size, size, seed);
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i < j; ++i) A(i, j) = A(j, i);
  }
  return A;
}

Matrix random_positive_definite(Index size, std::uint64_t seed) {
  Matrix A = random_symmetric(size, seed);
  for (Index i = 0; i < size; ++i) A(i, i) += static_cast<double>(size + 1);
  return A;
}

Matrix with_singular_values(Index rows, Index cols, ConstVectorView singular_values, std::uint64_t seed) {
  Matrix A(cols, rows);
  for (Index i = 0; i < singular_values.size(); ++i) A(i, i) = singular_values[i];
  mix_rows(A, 2 * seed);
  A = transposed(A);
  mix_rows(A, 2 * seed + 1);
  return A;
}

Vector graded_values(Index count, double condition) {
  Vector values(count, 1.0);
  for (Index i = 1; i < count; ++i) {
    values[i] = std::pow(condition, -static_cast<double>(i) / static_cast<double>(count - 1));
  }
  return values;
}

Matrix hilbert(Index size) {
  Matrix A(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i < size; ++i) A(i, j) = 1 / static_cast<double>(i + j + 1);
  }
  return A;
}

Matrix transposed(ConstMatrixView A) {
  Matrix result(A.cols(), A.rows());
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) result(j, i) = A(i, j);
  }
  return result;
}

Vector times(ConstMatrixView A, ConstVectorView x) {
  REQUIRE(A.cols() == x.size());
  std::vector<long double> sums(static_cast<std::size_t>(A.rows()));
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) sums[static_cast<std::size_t>(i)] += static_cast<long double>(A(i, j)) * x[j];
  }
  Vector y(A.rows());
  std::copy(sums.begin(), sums.end(), y.begin());
  return y;
}

Matrix times(ConstMatrixView A, ConstMatrixView B) {
  Matrix C(A.rows(), B.cols());
  for (Index j = 0; j < B.cols(); ++j) {
    const Vector column = times(A, B.column(j));
    std::copy(column.begin(), column.end(), C.column(j).begin());
  }
  return C;
}

double two_norm(ConstVectorView x) {
  long double sum = 0;
  for (const long double entry : x) sum += entry * entry;
  return static_cast<double>(std::sqrt(sum));
}

double backward_error(ConstMatrixView A, ConstVectorView x, ConstVectorView b) {
  double matrix_norm = 0;
  for (Index i = 0; i < A.rows(); ++i) {
    double row_sum = 0;
    for (Index j = 0; j < A.cols(); ++j) row_sum += std::abs(A(i, j));
    matrix_norm = std::max(matrix_norm, row_sum);
  }
  const double residual = distance(times(A, x), b);
  if (residual == 0 || residual == inf) return residual;
  return residual / (matrix_norm * distance(x, Vector(x.size())) + distance(b, Vector(b.size())));
}

}  // namespace orthant::testing
