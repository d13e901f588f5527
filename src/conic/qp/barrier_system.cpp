#include "conic/qp/barrier_system.hpp"

#include "core/kernels.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::qp {
namespace {

constexpr int most_refinements = 8;

}  // namespace

BarrierSystem::BarrierSystem(const Program& program, KktSolver& kkt, double objective_floor)
    : program_(program),
      kkt_(kkt),
      n_(program.n()),
      m_(program.m()),
      objective_floor_(objective_floor),
      row_residual_(m_),
      dual_residual_(n_ + m_),
      curvature_(n_),
      diagonal_(n_ + m_),
      allowed_(n_ + m_),
      pull_(n_ + m_),
      right_side_(n_ + m_),
      solution_(n_ + m_) {
  bounds_ = BasicVector<Bound>(BasicVectorView<const Bound>(inequalities_of(program)));
  bound_residual_ = inverse_gaps_ = Vector(bounds_.size());
}

Iterate BarrierSystem::zero() const {
  return {.v = Vector(n_ + m_), .y = Vector(m_), .t = Vector(bounds_.size()), .z = Vector(bounds_.size())};
}

Iterate BarrierSystem::starting_point() {
  Iterate at = zero();
  for (Index k = 0; k < n_ + m_; ++k) {
    at.v[k] = program_.clamp(k, 0);
    diagonal_[k] = k >= n_ && program_.is_equality(k) ? 0 : 1;
  }
  kkt_.factorize(diagonal_, {.primal = 0, .dual = 1e-8});
  kkt_.solve(at.v, solution_);
  for (Index k = 0; k < n_ + m_; ++k) at.v[k] = k < n_ ? solution_[k] : at.v[k] + diagonal_[k] * solution_[k];

  kernels::fill(right_side_, 0);
  kernels::copy(gradient_at(program_, at.v.segment(0, n_)), right_side_.segment(0, n_));
  kkt_.solve(right_side_, solution_);
  kernels::copy(solution_.segment(n_, m_), at.y);
  double least_gap = 0;
  double least_multiplier = 0;
  for (Index b = 0; b < bounds_.size(); ++b) {
    const auto [k, sign, value] = bounds_[b];
    at.t[b] = sign * (at.v[k] - value);
    at.z[b] = sign * solution_[k];
    if (std::isfinite(program_.upper[k] - program_.lower[k])) at.z[b] = std::max(at.z[b], 0.0);
    least_gap = std::min(least_gap, at.t[b]);
    least_multiplier = std::min(least_multiplier, at.z[b]);
  }
  // A far bound must neither swell the shifts nor start with a huge product.
  const double far = 1e3 * std::max(1.0, kernels::norm_inf(at.v));
  double products = 0;
  double gaps = 0;
  double multipliers = 0;
  for (Index b = 0; b < bounds_.size(); ++b) {
    at.t[b] += std::max(-1.5 * least_gap, 1.0);
    at.z[b] += std::max(-1.5 * least_multiplier, 1.0);
    if (at.t[b] > far) continue;
    products += at.t[b] * at.z[b];
    gaps += at.t[b];
    multipliers += at.z[b];
  }
  for (Index b = 0; b < bounds_.size(); ++b) {
    if (products > 0) at.t[b] += 0.5 * products / multipliers;
    if (products > 0) at.z[b] += 0.5 * products / gaps;
    at.z[b] *= std::min(1.0, far / at.t[b]);
  }
  return at;
}

void BarrierSystem::copy_point(const Iterate& at, Point& point) const {
  kernels::copy(at.v.segment(0, n_), point.x);
  kernels::fill(point.multipliers, 0);
  for (Index b = 0; b < bounds_.size(); ++b) point.multipliers[bounds_[b].k] += bounds_[b].sign * at.z[b];
  kernels::copy(at.y, point.multipliers.segment(n_, m_));
}

Standing BarrierSystem::evaluate(const Iterate& at) {
  const ConstVectorView x = at.v.segment(0, n_);
  const VectorView x_residual = dual_residual_.segment(0, n_);
  residual(program_.A, x, at.v.segment(n_, m_), row_residual_);
  residual(kkt_.columns(), at.y, program_.c, x_residual);
  double objective = kernels::dot(program_.c, x);
  if (!program_.is_linear()) {
    multiply(program_.Q, x, curvature_);
    kernels::axpy(1, curvature_, x_residual);
    objective += kernels::dot(curvature_, x) / 2;
  }
  for (Index i = 0; i < m_; ++i) dual_residual_[n_ + i] = program_.is_equality(n_ + i) ? 0 : at.y[i];
  double bound_error = 0;
  for (Index b = 0; b < bounds_.size(); ++b) {
    const auto [k, sign, value] = bounds_[b];
    bound_residual_[b] = sign * (at.v[k] - value) - at.t[b];
    dual_residual_[k] -= sign * at.z[b];
    bound_error = std::max(bound_error, std::abs(bound_residual_[b]) - 4 * epsilon * at.t[b]);
  }
  const double products = kernels::dot(at.t, at.z);
  const double gap = products + std::abs(kernels::dot(at.y, row_residual_) - kernels::dot(at.z, bound_residual_)) +
                     std::abs(kernels::dot(at.v, dual_residual_));
  const double objective_size =
      objective_floor_ + std::min(std::abs(objective), std::abs(objective + program_.constant));
  x_size_ = 1 + kernels::norm_inf(at.v);
  y_size_ = 1 + std::max(kernels::norm_inf(at.y), kernels::norm_inf(at.z));
  const double row_error = kernels::norm_inf(row_residual_);
  const double dual_error = kernels::norm_inf(dual_residual_);
  standing_ = {.mu = products / static_cast<double>(std::max<Index>(bounds_.size(), 1)),
               .primal = max_or_nan(row_error, bound_error) / (1 + 1e-2 * x_size_),
               .dual = dual_error / (1 + 1e-2 * y_size_),
               .gap = gap / objective_size,
               .complementarity = products / objective_size};

  // A step's own error must be small beside the residual that it removes, or else matter neither to the tolerance
  // nor to the gap.
  constexpr double share = 0.1;
  const double harmless = share * std::min(products, objective_size);
  const double negligible = std::min(1e-6, 1e-3 * standing_.gap);
  const auto allowed_error = [&](double error, ConstVectorView partner, double size) {
    return std::max({share * error, std::min(negligible, harmless / (1 + kernels::norm2(partner))), epsilon * size});
  };
  kernels::fill(allowed_.segment(0, n_), allowed_error(dual_error, at.v, y_size_));
  kernels::fill(allowed_.segment(n_, m_), allowed_error(row_error, at.y, x_size_));
  return standing_;
}

bool BarrierSystem::factorize(const Iterate& at, double caution) {
  kernels::fill(diagonal_, 0);
  for (Index b = 0; b < bounds_.size(); ++b) {
    inverse_gaps_[b] = 1 / at.t[b];
    diagonal_[bounds_[b].k] += at.z[b] * inverse_gaps_[b];
  }
  for (Index k = n_; k < n_ + m_; ++k) diagonal_[k] = program_.is_equality(k) ? 0 : 1 / diagonal_[k];
  // The regularisation shrinks with mu, and has the units of z / t and of its inverse.
  const double ratio = y_size_ / x_size_;
  for (double level = caution * std::clamp(standing_.mu / (x_size_ * y_size_), 1e-12, 1e-10); level < 1; level *= 1e3) {
    if (kkt_.factorize(diagonal_, {.primal = level * ratio, .dual = level / ratio})) return true;
  }
  return false;
}

void BarrierSystem::form_right_side(const Iterate& at, ConstVectorView change) {
  kernels::axpby(-1, dual_residual_, 0, right_side_);
  for (Index b = 0; b < bounds_.size(); ++b)
    right_side_[bounds_[b].k] += bounds_[b].sign * (change[b] - at.z[b] * bound_residual_[b]) * inverse_gaps_[b];
  for (Index k = n_; k < n_ + m_; ++k) {
    pull_[k] = right_side_[k];
    right_side_[k] = row_residual_[k - n_] + diagonal_[k] * pull_[k];
  }
}

// The solution holds the step of x and minus that of y.
void BarrierSystem::recover_step(const Iterate& at, ConstVectorView change, Iterate& step) const {
  kernels::copy(solution_.segment(0, n_), step.v.segment(0, n_));
  for (Index k = n_; k < n_ + m_; ++k) {
    step.y[k - n_] = -solution_[k];
    step.v[k] = diagonal_[k] * (pull_[k] + solution_[k]);
  }
  for (Index b = 0; b < bounds_.size(); ++b) {
    step.t[b] = bounds_[b].sign * step.v[bounds_[b].k] + bound_residual_[b];
    step.z[b] = (change[b] - at.z[b] * step.t[b]) * inverse_gaps_[b];
  }
}

KktSolver::Refinement BarrierSystem::solve(const Iterate& at, ConstVectorView change, Iterate& step, bool refined) {
  form_right_side(at, change);
  kkt_.solve(right_side_, solution_);
  const auto outcome =
      refined ? kkt_.refine(right_side_, solution_, allowed_, most_refinements) : KktSolver::Refinement{};
  recover_step(at, change, step);
  return outcome;
}

KktSolver::Refinement BarrierSystem::refine(const Iterate& at, ConstVectorView change, Iterate& step) {
  form_right_side(at, change);
  kernels::copy(step.v.segment(0, n_), solution_.segment(0, n_));
  kernels::axpby(-1, step.y, 0, solution_.segment(n_, m_));
  const auto outcome = kkt_.refine(right_side_, solution_, allowed_, most_refinements);
  if (outcome.steps > 0) recover_step(at, change, step);
  return outcome;
}

}  // namespace orthant::qp
