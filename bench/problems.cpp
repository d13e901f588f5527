#include "problems.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "core/random.hpp"
#include "core/scalar.hpp"
#include "orthant/dense/blas.hpp"

namespace orthant::bench {
namespace {

double dot(ConstVectorView x, ConstVectorView y) { return std::inner_product(x.begin(), x.end(), y.begin(), 0.0); }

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

Matrix noisy_low_rank(Index size) {
  Matrix V = random_matrix(size, size, 3);
  blas::gemm(1.0, random_matrix(size, 20, 4), random_matrix(20, size, 5), 0.1, V);
  return V;
}

// V - X is the level times the singular vectors wherever X has a part, so (V - X) (V - X)^T X = level^2 X.
double thresholding_error(ConstMatrixView V, ConstMatrixView X) {
  Matrix rest(V);
  for (Index j = 0; j < V.cols(); ++j) {
    for (Index i = 0; i < V.rows(); ++i) rest(i, j) = (V(i, j) - X(i, j)) / nuclear_level;
  }
  const Vector probe = random_vector(V.cols());
  const Vector inside = times(X, probe);
  Vector pulled(V.cols());
  for (Index j = 0; j < V.cols(); ++j) pulled[j] = dot(rest.column(j), inside);
  const bool keeps_the_signal = relative_error(inside, times(V, probe)) < 0.1;
  return keeps_the_signal ? relative_error(times(rest, pulled), inside) : 1;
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

double least_squares_error(ConstMatrixView A, ConstVectorView x, ConstVectorView b) {
  Vector r = times(A, x);
  for (Index i = 0; i < b.size(); ++i) r[i] -= b[i];
  double gradient = 0;
  double size = 0;
  for (Index j = 0; j < A.cols(); ++j) {
    gradient += std::pow(dot(A.column(j), r), 2);
    size += dot(A.column(j), A.column(j));
  }
  return std::sqrt(gradient / size / dot(r, r));
}

double svd_error(ConstMatrixView A, ConstMatrixView U, ConstVectorView values, ConstMatrixView V) {
  const Vector z = random_vector(values.size());
  const Vector image = times(U, z);
  Vector stretched = z;
  Vector back(z.size());
  for (Index j = 0; j < z.size(); ++j) {
    stretched[j] *= values[j];
    back[j] = dot(U.column(j), image);
  }
  return max_or_nan(relative_error(times(A, times(V, z)), times(U, stretched)), relative_error(back, z));
}

double poisson_eigen_error(Index size, ConstVectorView values, ConstMatrixView vectors) {
  const SparseMatrix A = gallery::poisson3d(size);
  Vector exact(A.rows());
  for (Index p = 0; p < A.rows(); ++p) {
    for (const Index mode : {p % size, p / size % size, p / size / size}) {
      exact[p] += 2 - 2 * std::cos(std::numbers::pi * static_cast<double>(mode + 1) / static_cast<double>(size + 1));
    }
  }
  Vector sorted(values);
  std::sort(sorted.begin(), sorted.end());
  std::sort(exact.begin(), exact.end());
  double error = relative_error(sorted, exact.segment(A.rows() - sorted.size(), sorted.size()));
  for (Index j = 0; j < values.size(); ++j) {
    Vector expected(vectors.column(j));
    for (double& entry : expected) entry *= values[j];
    error = max_or_nan(error, relative_error(times(A, vectors.column(j)), expected));
  }
  return error;
}

}  // namespace orthant::bench
