#include "iterative/spectral/bidiagonalization.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "dense/entries.hpp"

namespace orthant::spectral {

RestartedBidiagonalization::RestartedBidiagonalization(const LinearOperator& A, Index subspace, ConstVectorView start,
                                                       Random& random)
    : A_(A),
      random_(random),
      U_(Matrix::uninitialized(A.rows(), subspace)),
      V_(Matrix::uninitialized(A.cols(), subspace + 1)),
      B_(subspace, subspace),
      discarded_(subspace),
      orthogonalizer_(subspace + 1, 32 * epsilon) {
  orthogonalizer_.begin(start, V_.column(0), random_);
}

double RestartedBidiagonalization::extend(Matrix& basis, Index j, VectorView coefficients) {
  const ConstMatrixView known = basis.block(0, 0, basis.rows(), j);
  const double length = orthogonalizer_.extend(known, basis.column(j), coefficients);
  if (length == 0) orthogonalizer_.extend_randomly(known, basis.column(j), random_);
  return length;
}

std::optional<RitzValues> RestartedBidiagonalization::expand() {
  const Index m = B_.cols();
  double beta = 0;
  for (Index j = kept_; j < m; ++j) {
    const VectorView u = U_.column(j);
    const VectorView next = V_.column(j + 1);
    const VectorView coefficients = B_.column(j);
    A_.model().apply_and_return(V_.column(j), beta, U_.column(std::max<Index>(j - 1, 0)), u, next);
    const double alpha = extend(U_, j, coefficients);
    if (!std::isfinite(alpha)) return std::nullopt;
    // A^T takes the earlier u into the span of V, so what was removed from u changes `next` only by what is about to
    // be removed from that. Only a loss of digits, or of the whole of u, calls for a new product.
    const bool lost_digits = alpha <= 100 * kernels::norm2(coefficients) || alpha < 0x1p-200 || alpha > 0x1p200;
    if (lost_digits) A_.model().apply_transposed(u, next);
    kernels::axpby(-alpha, V_.column(j), lost_digits ? 1 : 1 / alpha, next);
    coefficients[j] = alpha;
    if (j > kept_) coefficients[j - 1] += beta;
    beta = extend(V_, j + 1, discarded_);
    if (!std::isfinite(beta)) return std::nullopt;
  }
  small_ = svd(B_);
  RitzValues ritz{.scores = small_.values, .magnitudes = small_.values, .residuals = Vector(m)};
  for (Index i = 0; i < m; ++i) ritz.residuals[i] = beta * std::abs(small_.U(m - 1, i));
  return ritz;
}

Index RestartedBidiagonalization::truncate(Index count) {
  const Index m = B_.cols();
  kept_ = count;
  rotate_basis(U_, small_.U.block(0, 0, m, count));
  rotate_basis(V_.block(0, 0, V_.rows(), m), small_.V.block(0, 0, m, count));
  kernels::copy(V_.column(m), V_.column(count));
  kernels::fill(B_.values(), 0);
  for (Index i = 0; i < count; ++i) B_(i, i) = small_.values[i];
  return count;
}

void RestartedBidiagonalization::reseed() {
  orthogonalizer_.extend_randomly(V_.block(0, 0, V_.rows(), kept_), V_.column(kept_), random_);
}

Svd<double> RestartedBidiagonalization::triplets() const {
  return {.U = copy_of(U_.block(0, 0, U_.rows(), kept_)),
          .values = Vector(small_.values.segment(0, kept_)),
          .V = copy_of(V_.block(0, 0, V_.rows(), kept_))};
}

}  // namespace orthant::spectral
