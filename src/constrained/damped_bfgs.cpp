#include "constrained/damped_bfgs.hpp"

#include "core/memory.hpp"
#include "core/short_vectors.hpp"

namespace orthant::constrained {

DampedBfgs::DampedBfgs(Index size) : move_(size), change_(size), predicted_(size) {
  require_memory("the dense quasi-Newton matrix", 32 * static_cast<double>(size) * static_cast<double>(size));
  B_ = Matrix::uninitialized(size, size);
}

void DampedBfgs::set_to(double diagonal) {
  std::fill(B_.values().begin(), B_.values().end(), 0.0);
  for (Index j = 0; j < B_.rows(); ++j) B_(j, j) = diagonal;
}

void DampedBfgs::reset(const Point& at, double weight) {
  const double slope = weight * simd::max_abs(at.gradient.data(), B_.rows());
  set_to(slope > 0 ? slope / (1 + simd::max_abs(at.x.data(), B_.rows())) : 1);
  is_fresh_ = true;
}

void DampedBfgs::update(const Point& from, const Point& to, double weight, ConstVectorView y) {
  const Index n = B_.rows();
  lagrangian_gradient(to, weight, y, change_);
  lagrangian_gradient(from, weight, y, predicted_);
  double bend = 0;
  double squared = 0;
  for (Index j = 0; j < n; ++j) {
    move_[j] = to.x[j] - from.x[j];
    change_[j] -= predicted_[j];
    bend += move_[j] * change_[j];
    squared += move_[j] * move_[j];
  }
  if (!(squared > 0) || !std::isfinite(bend)) return;
  if (std::exchange(is_fresh_, false) && bend > 0) set_to(std::max(bend / squared, 1e-3 * B_(0, 0)));
  double expected = 0;
  for (Index j = 0; j < n; ++j) expected += move_[j] * (predicted_[j] = brief::dot(&B_(0, j), move_.data(), n));
  if (!(expected > 0)) return;
  if (bend < 0.2 * expected) {
    const double share = 0.8 * expected / (expected - bend);
    for (Index j = 0; j < n; ++j) change_[j] = share * change_[j] + (1 - share) * predicted_[j];
    bend = 0.2 * expected;
  }
  simd::axpby(1 / std::sqrt(bend), change_.data(), 0, change_.data(), n);
  simd::axpby(1 / std::sqrt(expected), predicted_.data(), 0, predicted_.data(), n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) B_(i, j) += change_[i] * change_[j] - predicted_[i] * predicted_[j];
  }
}

}  // namespace orthant::constrained
