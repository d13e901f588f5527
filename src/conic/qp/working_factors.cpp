#include "conic/qp/working_factors.hpp"

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "core/simd.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"

namespace orthant::qp {

bool WorkingFactors::reset(Matrix H) {
  const Index n = H.rows();
  const Vector diagonal = diagonal_of(H);
  const BlasScope scope(static_cast<double>(n * n * n) / 8);
  const int order = blas_int(n);
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', order, H.data(), std::max(order, 1)) != 0) return false;
  for (Index j = 0; j < n; ++j) {
    if (!(H(j, j) * H(j, j) > 1e-10 * diagonal[j])) return false;
    std::fill_n(&H(j, j) + 1, n - j - 1, 0.0);
  }
  LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', order, H.data(), std::max(order, 1));
  J_ = std::move(H);
  if (R_.rows() != n) R_ = Matrix::uninitialized(n, n);
  image_ = Vector(n);
  count_ = 0;
  return true;
}

double WorkingFactors::consider(ConstVectorView normal) {
  const Index n = J_.rows();
  for (Index j = 0; j < n; ++j) image_[j] = simd::dot(&J_(0, j), normal.data(), n);
  const double outside = simd::sum_squares(1, image_.data() + count_, n - count_);
  return outside > 1e-22 * simd::sum_squares(1, image_.data(), count_) ? outside : 0;
}

void WorkingFactors::primal_step(VectorView step) const {
  std::fill(step.begin(), step.end(), 0.0);
  for (Index j = count_; j < J_.cols(); ++j) simd::axpby(image_[j], &J_(0, j), 1, step.data(), step.size());
}

void WorkingFactors::solve_with_r(VectorView b) const {
  for (Index j = count_ - 1; j >= 0; --j) {
    b[j] /= R_(j, j);
    simd::axpby(-b[j], &R_(0, j), 1, b.data(), j);
  }
}

void WorkingFactors::dual_step(VectorView step) const {
  for (Index j = 0; j < count_; ++j) step[j] = -image_[j];
  solve_with_r(step);
}

void WorkingFactors::rotate_columns(Index first, double c, double s) {
  double* __restrict left = &J_(0, first);
  double* __restrict right = &J_(0, first + 1);
  for (Index i = 0, rows = J_.rows(); i < rows; ++i) {
    const double old = left[i];
    left[i] = c * old + s * right[i];
    right[i] = c * right[i] - s * old;
  }
}

void WorkingFactors::add_considered() {
  for (Index j = J_.cols() - 1; j > count_; --j) {
    if (image_[j] == 0) continue;
    const double length = std::hypot(image_[j - 1], image_[j]);
    rotate_columns(j - 1, image_[j - 1] / length, image_[j] / length);
    image_[j - 1] = length;
  }
  std::copy_n(image_.data(), count_ + 1, &R_(0, count_));
  ++count_;
}

void WorkingFactors::drop(Index position) {
  --count_;
  for (Index j = position; j < count_; ++j) std::copy_n(&R_(0, j + 1), j + 2, &R_(0, j));
  for (Index j = position; j < count_; ++j) {
    const double length = std::hypot(R_(j, j), R_(j + 1, j));
    const double c = R_(j, j) / length;
    const double s = R_(j + 1, j) / length;
    for (Index k = j; k < count_; ++k) {
      const double upper = R_(j, k);
      R_(j, k) = c * upper + s * R_(j + 1, k);
      R_(j + 1, k) = c * R_(j + 1, k) - s * upper;
    }
    rotate_columns(j, c, s);
  }
}

// With w = R^-T shortfall, the step is J1 w - J2 J2^T gradient and the multipliers are R^-1 (w + J1^T gradient).
void WorkingFactors::minimize(ConstVectorView gradient, VectorView shortfall, VectorView step) {
  consider(gradient);
  primal_step(step);
  simd::axpby(-1, step.data(), 0, step.data(), step.size());
  for (Index j = 0; j < count_; ++j) {
    shortfall[j] = (shortfall[j] - simd::dot(&R_(0, j), shortfall.data(), j)) / R_(j, j);
    simd::axpby(shortfall[j], &J_(0, j), 1, step.data(), step.size());
  }
  simd::axpby(1, image_.data(), 1, shortfall.data(), count_);
  solve_with_r(shortfall);
}

}  // namespace orthant::qp
