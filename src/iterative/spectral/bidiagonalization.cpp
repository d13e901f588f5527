#include "iterative/spectral/bidiagonalization.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "dense/entries.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::spectral {

RestartedBidiagonalization::RestartedBidiagonalization(const LinearOperator& A, PairProduct pair_product,
                                                       Index subspace, ConstVectorView start, Random& random)
    : A_(A),
      pair_product_(std::move(pair_product)),
      width_(pair_product_ ? 2 : 1),
      random_(random),
      U_(Matrix::uninitialized(A.rows(), subspace)),
      V_(Matrix::uninitialized(A.cols(), subspace + width_)),
      B_(subspace, subspace),
      C_(subspace, width_),
      known_(Matrix::uninitialized(A.rows(), width_)),
      removed_(subspace + width_),
      orthogonalizer_(subspace + width_, 32 * epsilon) {
  orthogonalizer_.begin(start, V_.column(0), random_);
  if (width_ > 1) orthogonalizer_.extend_randomly(V_.block(0, 0, V_.rows(), 1), V_.column(1), random_);
}

double RestartedBidiagonalization::extend(Matrix& basis, Index j, VectorView coefficients) {
  const ConstMatrixView known = basis.block(0, 0, basis.rows(), j);
  const double length = orthogonalizer_.extend(known, basis.column(j), coefficients);
  if (length == 0) orthogonalizer_.extend_randomly(known, basis.column(j), random_);
  return length;
}

// C has only its last rows, except right after a restart. It moves into B.
void RestartedBidiagonalization::multiply_next() {
  const Index first = size_ > kept_ ? size_ - width_ : 0;
  kernels::fill(known_.values(), 0);
  for (Index c = 0; c < width_; ++c) {
    add_combination(U_.block(0, first, U_.rows(), size_ - first), C_.column(c).segment(first, size_ - first),
                    known_.column(c));
    kernels::copy(C_.column(c), B_.column(size_ + c));
  }
  kernels::fill(C_.values(), 0);
  if (width_ == 1) {
    A_.model().apply_and_return(V_.column(size_), 1, known_.column(0), U_.column(size_), V_.column(size_ + 1));
  } else {
    pair_product_(V_.block(0, size_, V_.rows(), 2), known_, U_.block(0, size_, U_.rows(), 2),
                  V_.block(0, size_ + 2, V_.rows(), 2));
  }
}

// A^T takes the earlier u into the span of V, so what is removed from u changes `next` only by what is about to be
// removed from that. Only a loss of digits, or of the whole of u, calls for a new product.
bool RestartedBidiagonalization::admit(Index column) {
  const Index j = size_ + column;
  const VectorView next = V_.column(j + width_);
  kernels::fill(removed_, 0);
  const double alpha = B_(j, j) = extend(U_, j, removed_);
  if (!std::isfinite(alpha)) return false;
  kernels::axpy(1, removed_.segment(0, j), B_.column(j).segment(0, j));
  const double along_partner = column > 0 ? removed_[size_] : 0;
  const bool lost_digits = alpha <= 100 * kernels::norm2(removed_.segment(0, size_)) ||
                           alpha < std::abs(along_partner) / 10 || alpha < 0x1p-200 || alpha > 0x1p200;
  if (lost_digits) A_.model().apply_transposed(U_.column(j), next);
  kernels::axpby(-alpha, V_.column(j), lost_digits ? 1 : 1 / alpha, next);
  kernels::fill(removed_, 0);
  C_(j, column) = extend(V_, j + width_, removed_);
  if (column > 0) C_(j, 0) = removed_[j + 1] - (lost_digits ? 0 : along_partner / alpha * C_(size_, 0));
  return std::isfinite(C_(j, column));
}

// Where a step costs far more than the SVD of B, the last part of each cycle goes two columns at a time, so that no
// product is made after the answer is there.
std::optional<RitzValues> RestartedBidiagonalization::expand() {
  constexpr Index least_steps = 8;
  const bool looks_often = kept_ > 0 && A_.rows() > 10 * B_.cols() * B_.cols();
  const Index goal = looks_often ? std::max(size_ + 2, kept_ + least_steps) : B_.cols();
  for (; size_ < goal && !is_full(); size_ += width_) {
    multiply_next();
    for (Index column = 0; column < width_; ++column) {
      if (!admit(column)) return std::nullopt;
    }
  }
  small_ = svd(B_.block(0, 0, size_, size_));
  const Matrix couplings = product(C_.block(0, 0, size_, width_), small_.U, Transpose::yes);
  RitzValues ritz{.scores = small_.values, .magnitudes = small_.values, .residuals = Vector(size_)};
  for (Index i = 0; i < size_; ++i) ritz.residuals[i] = kernels::norm2(couplings.column(i));
  return ritz;
}

Index RestartedBidiagonalization::truncate(Index count) {
  const Index m = std::exchange(size_, count);
  kept_ = count;
  rotate_basis(U_.block(0, 0, U_.rows(), m), small_.U.block(0, 0, m, count));
  rotate_basis(V_.block(0, 0, V_.rows(), m), small_.V.block(0, 0, m, count));
  for (Index c = 0; c < width_; ++c) kernels::copy(V_.column(m + c), V_.column(count + c));
  const Matrix couplings = product(small_.U.block(0, 0, m, count), C_.block(0, 0, m, width_), Transpose::yes);
  kernels::fill(C_.values(), 0);
  copy_entries(couplings, C_.block(0, 0, count, width_));
  kernels::fill(B_.values(), 0);
  for (Index i = 0; i < count; ++i) B_(i, i) = small_.values[i];
  return count;
}

void RestartedBidiagonalization::reseed() {
  kernels::fill(C_.values(), 0);
  for (Index j = kept_; j < kept_ + width_; ++j)
    orthogonalizer_.extend_randomly(V_.block(0, 0, V_.rows(), j), V_.column(j), random_);
}

Svd<double> RestartedBidiagonalization::triplets(Index most) const {
  const Index count = std::min(most, kept_);
  return {.U = copy_of(U_.block(0, 0, U_.rows(), count)),
          .values = diagonal_of(B_.block(0, 0, count, count)),
          .V = copy_of(V_.block(0, 0, V_.rows(), count))};
}

}  // namespace orthant::spectral
