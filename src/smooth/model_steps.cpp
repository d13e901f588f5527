#include "smooth/model_steps.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"

namespace orthant::smooth {

Assessment newton_step(const Hessian& H, ConstVectorView g, ShiftedCholesky& cholesky, ShiftSearch& shifts,
                       VectorView p) {
  const auto solves = [&](double shift) {
    const Factorization* factor = cholesky.attempt(H, shift);
    kernels::axpby(-1, g, 0, p);
    if (factor != nullptr) factor->solve_in_place(p);
    return factor != nullptr && find_non_finite(p) < 0;
  };
  const double shift = shifts.find(magnitude(H), solves);
  if (shift == 0) return {.decrement = std::sqrt(std::abs(kernels::dot(g, p))), .newton_step = p};
  // A shift that barely suffices would send the step far off along the lowest eigenvector.
  solves(2 * shift);
  return {};
}

double distance_to_boundary(ConstVectorView p, ConstVectorView d, double radius) {
  const double length = kernels::norm2(d);
  const double along = kernels::dot(p, d) / length / radius;
  const double room = std::max(1 - std::pow(kernels::norm2(p) / radius, 2), 0.0);
  const double root = std::sqrt(along * along + room);
  return (along > 0 ? room / (along + root) : root - along) * radius / length;
}

double TruncatedCg::solve(const LinearOperator& H, ConstVectorView g, double radius, VectorView p) {
  // It works on g of length 1, so that no square overflows.
  const double g_norm = kernels::norm2(g);
  first_gradient_ = std::max(first_gradient_, g_norm);
  const double accuracy = std::min(0.1, std::sqrt(g_norm / first_gradient_));
  kernels::fill(p, 0);
  kernels::axpby(-1 / g_norm, g, 0, r_);
  kernels::copy(r_, d_);
  double square = 1;
  double decrease = 0;
  for (Index step = 0; step < 2 * p.size() + 10 && square > accuracy * accuracy; ++step) {
    H.apply(d_, image_);
    const double curvature = kernels::dot(d_, image_);
    if (!std::isfinite(curvature)) return std::numeric_limits<double>::quiet_NaN();
    const double to_minimum = curvature > 0 ? g_norm * square / curvature : infinity;
    const double length = radius < infinity ? std::min(to_minimum, distance_to_boundary(p, d_, radius)) : to_minimum;
    if (length == infinity) break;
    kernels::axpy(length, d_, p);
    decrease += length * (g_norm * square - length * curvature / 2);
    if (length < to_minimum) break;
    kernels::axpy(-square / curvature, image_, r_);
    const double last_square = std::exchange(square, kernels::dot(r_, r_));
    kernels::axpby(1, r_, square / last_square, d_);
  }
  return decrease;
}

ShiftedStep shifted_step(const Hessian& H, double shift, ConstVectorView g, ShiftedCholesky& cholesky, VectorView p) {
  const Factorization* factor = cholesky.attempt(H, shift);
  if (factor == nullptr) return {.length = -1, .weighted_square = 0};
  kernels::axpby(-1, g, 0, p);
  factor->solve_in_place(p);
  Vector image(p);
  factor->solve_in_place(image.view());
  return {.length = kernels::norm2(p), .weighted_square = kernels::dot(p, image)};
}

void shift_to_radius(FunctionRef<ShiftedStep(double)> step_at, double shift, ShiftedStep step, double radius,
                     double accuracy) {
  constexpr int most_steps = 50;
  for (int steps = 0; steps < most_steps && step.length > (1 + accuracy) * radius; ++steps) {
    const double raised = shift + step.length / step.weighted_square * step.length * (step.length - radius) / radius;
    if (!(raised > shift && raised < infinity)) return;
    step = step_at(shift = raised);
  }
}

void exact_step(const Hessian& H, ConstVectorView g, double radius, ShiftedCholesky& cholesky, VectorView p) {
  const auto step_at = [&](double shift) {
    ShiftedStep found = shifted_step(H, shift, g, cholesky, p);
    if (!std::isfinite(found.weighted_square)) found.length = -1;
    return found;
  };

  double shift = 0;
  ShiftedStep step = step_at(0);
  Curvature lowest{.value = 0, .direction = {}};
  if (step.length < 0) {
    lowest = lowest_curvature(H);
    const double least = std::max(-lowest.value, 0.0);
    shift = least + ShiftSearch().find(magnitude(H), [&](double margin) {
      return margin > 0 && (step = step_at(least + margin)).length >= 0;
    });
  }
  if (step.length < radius && lowest.value < 0) {
    // The hard case: g has no part along the lowest eigenvector, which has to carry the step to the boundary.
    if (kernels::dot(g, lowest.direction) > 0) kernels::scale(-1, lowest.direction);
    kernels::axpy(distance_to_boundary(p, lowest.direction, radius), lowest.direction, p);
    return;
  }
  shift_to_radius(step_at, shift, step, radius, 1e-10);
  if (const double length = kernels::norm2(p); length > radius) kernels::scale(radius / length, p);
}

}  // namespace orthant::smooth
