#include "constrained/newton_system.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "sparse/algebra.hpp"
#include "sparse/properties.hpp"
#include "sparse/scaling.hpp"

namespace orthant::constrained {
namespace {

/// Sizes from 1/100 to 100 are left alone: a start is often far from the solution, and says little about them.
double moderating_scale(double size) { return size == 0 ? 1 : unit_scale(size / std::clamp(size, 1e-2, 1e2)); }

/// Keeps every position that was ever used, so that entries which happen to be zero cause no new analysis.
void replace_keeping_pattern(SparseMatrix& kept, SparseMatrix fresh) {
  const bool is_first = kept.rows() != fresh.rows() || kept.cols() != fresh.cols();
  kept = is_first || same_pattern(kept, fresh) ? std::move(fresh) : add(0, kept, 1, fresh);
}

}  // namespace

Scales::Scales(const Point& start)
    : objective(moderating_scale(kernels::norm_inf(start.gradient))), rows(row_maxima(start.jacobian)) {
  for (double& scale : rows) scale = moderating_scale(scale);
}

bool NewtonSystem::factorize(const qp::Program& bounds, SparseMatrix W, const SparseMatrix& J, const Scales& scales,
                             ConstVectorView diagonal) {
  constexpr double holding = 1e40;
  const Index n = W.rows();
  if (find_non_finite(W.values()) >= 0) return false;
  if (diagonal_.empty()) {
    matrices_.c = Vector(n);
    diagonal_ = allowed_ = Vector(diagonal.size());
  }
  replace_keeping_pattern(matrices_.Q, std::move(W));
  replace_keeping_pattern(matrices_.A, scaled(J, scales.rows, {}));
  kkt_.load(matrices_);
  kernels::copy(diagonal, diagonal_);
  // The sequence of shifts is Waechter and Biegler's.
  for (double shift = 0; shift < 1e30;) {
    for (Index j = 0; j < n; ++j) diagonal_[j] = bounds.is_equality(j) ? holding : diagonal[j] + shift;
    if (kkt_.factorize(diagonal_, {.primal = 1e-10, .dual = 1e-10}) && kkt_.negative_pivots() == J.rows()) {
      is_shifted_ = shift > 0;
      if (is_shifted_) last_shift_ = shift;
      return true;
    }
    const double first = last_shift_ > 0 ? std::max(last_shift_ / 3, 1e-12) : 1e-4;
    shift = shift == 0 ? first : shift * (last_shift_ > 0 ? 8 : 100);
  }
  return false;
}

void NewtonSystem::solve(ConstVectorView b, VectorView x) {
  kkt_.solve(b, x);
  const double size = std::min(kernels::norm_inf(b), kernels::norm_inf(x));
  kernels::fill(allowed_, 1e-8 * size + std::numeric_limits<double>::min());
  kkt_.refine(b, x, allowed_, 10);
}

}  // namespace orthant::constrained
