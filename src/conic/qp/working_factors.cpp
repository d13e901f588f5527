#include "conic/qp/working_factors.hpp"

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "core/short_vectors.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"

namespace orthant::qp {

namespace {

/// A pivot below this share of its diagonal entry has too few digits left.
constexpr double least_pivot = 1e-12;

/// J = U^-1 for H = U^T U, by Gram and Schmidt's process in the inner product of H. For a few variables that is
/// quicker than calls into LAPACK.
bool invert_small_root(ConstMatrixView H, Matrix& J) {
  for (Index j = 0; j < H.rows(); ++j) {
    double pivot = H(j, j);
    std::fill_n(&J(0, j), H.rows(), 0.0);
    for (Index k = 0; k < j; ++k) {
      double overlap = 0;
      for (Index i = 0; i <= k; ++i) overlap += J(i, k) * H(i, j);
      for (Index i = 0; i <= k; ++i) J(i, j) -= overlap * J(i, k);
      pivot -= overlap * overlap;
    }
    if (!(pivot > least_pivot * std::abs(H(j, j)))) return false;
    J(j, j) = 1;
    const double scale = 1 / std::sqrt(pivot);
    for (Index i = 0; i <= j; ++i) J(i, j) *= scale;
  }
  return true;
}

bool invert_root(ConstMatrixView H, Matrix& J) {
  const Index n = H.rows();
  const int order = blas_int(n);
  copy_entries(H, J);
  require_dense_time("the dense Cholesky factorization", 2 * flops(n, n, n) / 3, elimination_speed);
  const BlasScope scope(static_cast<double>(n * n * n) / 8);
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', order, J.data(), order) != 0) return false;
  for (Index j = 0; j < n; ++j) {
    if (!(J(j, j) * J(j, j) > least_pivot * H(j, j))) return false;
    std::fill_n(&J(j, j) + 1, n - j - 1, 0.0);
  }
  return LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', order, J.data(), order) == 0;
}

}  // namespace

bool WorkingFactors::reset(ConstMatrixView H) {
  const Index n = H.rows();
  if (J_.rows() != n) {
    J_ = Matrix::uninitialized(n, n);
    R_ = Matrix::uninitialized(n, n);
    image_ = Vector(n);
  }
  count_ = 0;
  return n <= 24 ? invert_small_root(H, J_) : invert_root(H, J_);
}

double WorkingFactors::consider(ConstVectorView normal) {
  const Index n = J_.rows();
  for (Index j = 0; j < n; ++j) image_[j] = brief::dot(&J_(0, j), normal.data(), n);
  const double outside = brief::dot(image_.data() + count_, image_.data() + count_, n - count_);
  return outside > 1e-22 * brief::dot(image_.data(), image_.data(), count_) ? outside : 0;
}

void WorkingFactors::primal_step(VectorView step) const {
  std::fill(step.begin(), step.end(), 0.0);
  for (Index j = count_; j < J_.cols(); ++j) brief::axpy(image_[j], &J_(0, j), step.data(), step.size());
}

void WorkingFactors::solve_with_r(VectorView b) const {
  for (Index j = count_ - 1; j >= 0; --j) {
    b[j] /= R_(j, j);
    brief::axpy(-b[j], &R_(0, j), b.data(), j);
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
    const double length = brief::hypot(image_[j - 1], image_[j]);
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
    const double length = brief::hypot(R_(j, j), R_(j + 1, j));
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
  for (double& entry : step) entry = -entry;
  for (Index j = 0; j < count_; ++j) {
    shortfall[j] = (shortfall[j] - brief::dot(&R_(0, j), shortfall.data(), j)) / R_(j, j);
    brief::axpy(shortfall[j], &J_(0, j), step.data(), step.size());
  }
  brief::axpy(1, image_.data(), shortfall.data(), count_);
  solve_with_r(shortfall);
}

}  // namespace orthant::qp
