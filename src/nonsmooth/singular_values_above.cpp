// Subspace iteration from a random block, which widens until it reaches below the level. Where the spectrum gives it
// no gap to work with, the full SVD takes over.
#include "nonsmooth/singular_values_above.hpp"

#include "core/kernels.hpp"
#include "core/random.hpp"
#include "core/scalar.hpp"
#include "dense/entries.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::nonsmooth {
namespace {

constexpr Index spare_vectors = 10;

Index count_above(ConstVectorView values, double level) {
  return std::count_if(values.begin(), values.end(), [level](double value) { return value > level; });
}

Svd<double> leading(const Svd<double>& whole, Index count) {
  return {.U = copy_of(whole.U.block(0, 0, whole.U.rows(), count)),
          .values = Vector(whole.values.segment(0, count)),
          .V = copy_of(whole.V.block(0, 0, whole.V.rows(), count))};
}

Matrix widened(const Matrix& V, Index columns, Random& random) {
  auto wide = Matrix::uninitialized(V.rows(), columns);
  for (double& entry : wide.values()) entry = random.uniform(-1, 1);
  copy_entries(V, wide.block(0, 0, V.rows(), V.cols()));
  return wide;
}

/// The largest |A v - value u| among the first triplets, given A V.
double largest_residual(const Matrix& images, const Svd<double>& triplets, Index count) {
  double largest = 0;
  for (Index k = 0; k < count; ++k) {
    Vector residual(images.column(k));
    kernels::axpy(-triplets.values[k], triplets.U.column(k), residual);
    largest = std::max(largest, kernels::norm2(residual));
  }
  return largest;
}

/// By Cholesky of I - R^T R / level^2, for what the triplets leave of A.
bool leaves_nothing_above(ConstMatrixView A, const Svd<double>& found, double level) {
  Matrix rest = copy_of(A);
  Matrix left = found.U;
  for (Index k = 0; k < left.cols(); ++k) kernels::scale(found.values[k], left.column(k));
  blas::gemm(-1.0, left, found.V, 1.0, rest, Transpose::no, Transpose::yes);
  kernels::scale(1 / level, rest.values());
  Matrix margin = Matrix::identity(std::min(A.rows(), A.cols()));
  blas::syrk(-1.0, rest, 1.0, margin, Triangle::lower, A.rows() < A.cols() ? Transpose::no : Transpose::yes);
  try {
    const DenseCholesky<double> factor(std::move(margin), Triangle::lower);
    return true;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite && error.code() != ErrorCode::non_finite) throw;
    return false;
  }
}

std::optional<Svd<double>> iterate_subspace(ConstMatrixView A, double level) {
  const Index side = std::min(A.rows(), A.cols());
  Random random(1);
  Index width = 32;
  Matrix images = product(A, widened(Matrix(A.cols(), 0), width, random));
  // By then a product with this many columns would have cost a good part of the full SVD.
  for (Index steps = 1, columns_left = side; (columns_left -= width) > 0; ++steps) {
    const Matrix basis = DenseQr<double>(std::move(images)).q();
    Svd<double> small = svd(product(A, basis, Transpose::yes));
    const Svd<double> triplets{
        .U = product(basis, small.V), .values = std::move(small.values), .V = std::move(small.U)};
    const Index count = count_above(triplets.values, level);
    if (count + spare_vectors > width) {
      width = count == width ? 2 * width : count + 2 * spare_vectors;
      if (4 * width > side) break;
      images = product(A, widened(triplets.V, width, random));
      steps = 0;
      continue;
    }
    images = product(A, triplets.V);
    if (steps < 3 || largest_residual(images, triplets, count) > 1e-13 * triplets.values[0]) continue;
    // A value above the level would have gained this much on the largest below it, in each of the spare vectors.
    const double gain = std::pow(level / triplets.values[count], static_cast<double>(2 * steps - 1));
    Svd<double> found = leading(triplets, count);
    if (gain > 30 * std::sqrt(static_cast<double>(A.cols())) || leaves_nothing_above(A, found, level)) return found;
    break;
  }
  return std::nullopt;
}

}  // namespace

Svd<double> singular_values_above(ConstMatrixView A, double level) {
  constexpr Index least_side = 160;
  if (std::min(A.rows(), A.cols()) >= least_side && level > 0) {
    if (auto found = iterate_subspace(A, level)) return std::move(*found);
  }
  const Svd<double> whole = svd(A);
  return leading(whole, count_above(whole.values, level));
}

}  // namespace orthant::nonsmooth
