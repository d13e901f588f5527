#include "iterative/spectral/sensitivity.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "iterative/basis.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::spectral {

// For unit vectors with A x = lambda x + r and y^T A = mu y^T + l^T, |lambda - mu| <= (|r| + |l|) / |y^T x|, and that
// is also the error of either to first order (Wilkinson, The Algebraic Eigenvalue Problem, chapter 2). No matching is
// needed, since the vectors of other values are orthogonal to x.
Vector error_bounds_from(const Eigenpairs& right, const Eigenpairs& left, double norm) {
  const auto cross = [](const Matrix& Y, const Matrix& X) { return product(Y, X, Transpose::yes); };
  const Matrix real_real = cross(left.vectors, right.vectors);
  const Matrix real_imaginary = cross(left.vectors, right.imaginary_vectors);
  const Matrix imaginary_real = cross(left.imaginary_vectors, right.vectors);
  const Matrix imaginary_imaginary = cross(left.imaginary_vectors, right.imaginary_vectors);
  const auto n = static_cast<double>(right.vectors.rows());
  const double rounding = std::sqrt(n) * epsilon * norm;
  Vector bounds(right.values.size(), infinity);
  for (Index k = 0; k < bounds.size(); ++k) {
    for (Index j = 0; j < left.values.size(); ++j) {
      const double residuals = right.residuals[k] + left.residuals[j] + rounding;
      // The conjugate of a left pair is one too.
      for (const double sign : {1.0, -1.0}) {
        const double cosine = std::hypot(real_real(j, k) - sign * imaginary_imaginary(j, k),
                                         real_imaginary(j, k) + sign * imaginary_real(j, k));
        // Below the square root of the perturbation the value acts as if defective, and a Jordan block of order m moves
        // m times as far as the first order says.
        const double order = cosine * cosine * norm * n < residuals ? n : 1;
        bounds[k] = std::min(bounds[k], order * residuals / cosine);
      }
    }
  }
  return bounds;
}

Matrix span_of(const Eigenpairs& pairs) {
  const Index n = pairs.vectors.rows();
  Matrix basis(n, std::min(2 * pairs.values.size(), n));
  Orthogonalizer orthogonalizer(basis.cols(), 4 * epsilon);
  Vector discarded(basis.cols());
  Index rank = 0;
  for (Index k = 0; k < 2 * pairs.values.size() && rank < n; ++k) {
    kernels::copy((k % 2 == 0 ? pairs.vectors : pairs.imaginary_vectors).column(k / 2), basis.column(rank));
    // The second vector of a conjugate pair leaves only rounding errors.
    const double length = orthogonalizer.extend(basis.block(0, 0, n, rank), basis.column(rank), discarded);
    rank += length > std::sqrt(epsilon) ? 1 : 0;
  }
  return copy_of(basis.block(0, 0, n, rank));
}

Eigenpairs projected_left_pairs(const LinearOperator& A, const Eigenpairs& right, Index steps, Random& random) {
  const Index n = A.rows();
  const Matrix known = span_of(right);
  const Index m = std::min(n, known.cols() + steps);
  Matrix basis = m == n ? Matrix::identity(n) : Matrix(n, m);
  if (m < n) copy_entries(known, basis.block(0, 0, n, known.cols()));
  Orthogonalizer orthogonalizer(m, 4 * epsilon);
  Vector discarded(m);
  for (Index j = known.cols(); j < m && m < n; ++j) {
    const ConstMatrixView earlier = basis.block(0, 0, n, j);
    if (j > known.cols()) A.apply(basis.column(j - 1), basis.column(j));
    if (j == known.cols() || !(orthogonalizer.extend(earlier, basis.column(j), discarded) > 0))
      orthogonalizer.extend_randomly(earlier, basis.column(j), random);
  }
  Matrix transposed = product(apply_to_columns(A, basis), basis, Transpose::yes);
  Eigenpairs left;
  left.vectors = left.imaginary_vectors = Matrix(n, 0);
  if (find_non_finite(transposed.values()) >= 0) return left;
  // An exactly defective value has orthogonal vectors. Noise at the level of rounding shows how far it would split.
  const double noise = epsilon * kernels::norm_inf(transposed.values());
  for (double& entry : transposed.values()) entry += random.uniform(-noise, noise) * 2;
  const GeneralEigen<double> small = eigen(transposed);
  Matrix real(m, m);
  Matrix imaginary(m, m);
  for (Index k = 0; k < m * m; ++k) {
    real.values()[k] = small.vectors.values()[k].real();
    imaginary.values()[k] = small.vectors.values()[k].imag();
  }
  left.values = left.residuals = Vector(m);
  left.vectors = product(basis, real);
  left.imaginary_vectors = product(basis, imaginary);
  return left;
}

double residual_of(const LinearOperator& A, const Eigenpairs& pairs, Index k) {
  const ConstVectorView real = pairs.vectors.column(k);
  const ConstVectorView imaginary = pairs.imaginary_vectors.column(k);
  Vector real_gap = A * real;
  Vector imaginary_gap = A * imaginary;
  kernels::axpy(-pairs.values[k], real, real_gap);
  kernels::axpy(pairs.imaginary_parts[k], imaginary, real_gap);
  kernels::axpy(-pairs.values[k], imaginary, imaginary_gap);
  kernels::axpy(-pairs.imaginary_parts[k], real, imaginary_gap);
  return std::hypot(kernels::norm2(real_gap), kernels::norm2(imaginary_gap));
}

}  // namespace orthant::spectral
