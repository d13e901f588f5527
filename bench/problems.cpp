#include "problems.hpp"

#include <cmath>
#include <cstdlib>

#include "core/random.hpp"
#include "core/scalar.hpp"

namespace orthant::bench {
namespace {

double largest(ConstVectorView x) {
  double result = 0;
  for (const double entry : x) result = max_or_nan(result, std::abs(entry));
  return result;
}

double backward_error(Vector product, ConstVectorView row_sums, ConstVectorView x, ConstVectorView b) {
  for (Index i = 0; i < b.size(); ++i) product[i] -= b[i];
  return largest(product) / (largest(row_sums) * largest(x) + largest(b));
}

}  // namespace

Vector random_vector(Index size, std::uint64_t seed) { return Vector(random_matrix(size, 1, seed).values()); }

Matrix random_matrix(Index rows, Index cols, std::uint64_t seed) {
  Random random(seed);
  Matrix A(rows, cols);
  for (double& entry : A.values()) entry = random.uniform(-1, 1);
  return A;
}

Matrix random_positive_definite(Index size) {
  Matrix A = random_matrix(size, size);
  for (Index j = 0; j < size; ++j) {
    A(j, j) += static_cast<double>(size);
    for (Index i = 0; i < j; ++i) A(i, j) = A(j, i);
  }
  return A;
}

std::string input_file(const std::string& name) {
  const char* folder = std::getenv("ORTHANT_BENCH_INPUTS");
  return std::string(folder != nullptr ? folder : ".") + "/" + name;
}

Vector times(ConstMatrixView A, ConstVectorView x) {
  Vector y(A.rows());
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) y[i] += A(i, j) * x[j];
  }
  return y;
}

Vector times(const SparseMatrix& A, ConstVectorView x) {
  const ConstIndexView offsets = A.row_offsets();
  Vector y(A.rows());
  for (Index i = 0; i < A.rows(); ++i) {
    for (Index k = offsets[i]; k < offsets[i + 1]; ++k) y[i] += A.values()[k] * x[A.column_indices()[k]];
  }
  return y;
}

double relative_error(ConstVectorView x, ConstVectorView expected) {
  if (x.size() != expected.size()) return infinity;
  double difference = 0;
  double length = 0;
  for (Index i = 0; i < x.size(); ++i) {
    difference += (x[i] - expected[i]) * (x[i] - expected[i]);
    length += expected[i] * expected[i];
  }
  return std::sqrt(difference / length);
}

double backward_error(ConstMatrixView A, ConstVectorView x, ConstVectorView b) {
  Vector row_sums(A.rows());
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) row_sums[i] += std::abs(A(i, j));
  }
  return backward_error(times(A, x), row_sums, x, b);
}

double backward_error(const SparseMatrix& A, ConstVectorView x, ConstVectorView b) {
  SparseMatrix magnitudes = A;
  for (double& value : magnitudes.values()) value = std::abs(value);
  return backward_error(times(A, x), times(magnitudes, Vector(A.cols(), 1)), x, b);
}

double product_error(ConstMatrixView A, ConstMatrixView B, ConstMatrixView C) {
  const Vector x = random_vector(B.cols());
  return relative_error(times(C, x), times(A, times(B, x)));
}

}  // namespace orthant::bench
