// The inexact proximal Newton method (Lee, Sun and Saunders). Each iteration minimises g plus the quadratic model of
// f, the more accurately the nearer the end, and searches towards the result. A proximal gradient step follows, which
// guarantees progress and yields the subgradient that the stopping test needs.
#include "core/kernels.hpp"
#include "nonsmooth/composite_run.hpp"
#include "smooth/line_search.hpp"
#include "smooth/stopping/backtrack.hpp"

namespace orthant::nonsmooth {
namespace {

/// A little damping keeps the model bounded below where the Hessian is singular.
Objective quadratic_model(const ProximalPoint& at, const LinearOperator& H, double damping, Vector& move) {
  const auto evaluate = [&at, &H, damping, &move](ConstVectorView x, VectorView gradient) {
    kernels::subtract(x, at.x, move);
    H.apply(move, gradient);
    kernels::axpy(damping, move, gradient);
    const double value = kernels::dot(move, gradient) / 2 + kernels::dot(move, at.gradient);
    kernels::axpy(1, at.gradient, gradient);
    return value;
  };
  return {.value_and_gradient = evaluate, .is_quadratic = true};
}

/// Armijo's rule, with g bounded along the segment by its convexity. False if no step gains.
bool search_towards(CompositeRun& run, const ProximalPoint& from, ConstVectorView goal, double goal_value,
                    smooth::Iterate& to) {
  kernels::subtract(goal, from.x, to.x);
  const double rise = goal_value - from.nonsmooth_value;
  const double promised = std::min(kernels::dot(from.gradient, to.x) + rise, 0.0);
  const double noise = smooth::noise_in(std::abs(from.value) + std::abs(from.nonsmooth_value));
  const auto change_at = [&](double length) {
    for (Index j = 0; j < run.size(); ++j) to.x[j] = length == 1 ? goal[j] : from.x[j] + length * (goal[j] - from.x[j]);
    run.f().begin(to);
    return to.value - from.value + length * rise;
  };
  const auto has_gradient = [&] {
    run.f().finish(to);
    return std::isfinite(kernels::norm_inf(to.gradient));
  };
  constexpr double shortest = 1e-6;  // the proximal gradient step that follows does better than a shorter one
  return static_cast<bool>(
      stopping::backtrack({.slope = promised, .allowance = noise, .shortest = shortest}, change_at, has_gradient));
}

}  // namespace

Ending proximal_newton(CompositeRun& run) {
  smooth::Iterate between(run.size());
  ProximalPoint current(run.size());
  Vector goal(run.size());
  Vector move(run.size());
  if (!run.start(between)) return no_finite_start;
  if (const auto limit = run.limit_reached()) return {*limit};
  double first_norm = 0;
  double inner_step = 0;
  while (true) {
    if (!run.step_safely(between, current)) return no_step;
    if (const auto ending = run.arrive(current)) return *ending;
    first_norm = std::max(first_norm, current.subgradient_norm);
    const double progress = current.subgradient_norm / first_norm;
    const LinearOperator H = run.f().hessian_operator(current);
    const Objective model = quadratic_model(current, H, 1e-6 * progress / run.step, move);
    kernels::copy(current.x, goal);
    if (inner_step == 0) inner_step = run.step;
    solve_inner(model, run.g(), goal, inner_step, std::clamp(progress, 1e-4, 0.1) * current.subgradient_norm, 2000);
    // One more step of the operator gives a point at which the value of g is known.
    model.value_and_gradient(goal, between.gradient);
    kernels::axpy(-inner_step / 4, between.gradient, goal);
    const double goal_value = run.g().step_to(goal, inner_step / 4, goal);
    if (!search_towards(run, current, goal, goal_value, between)) between = static_cast<smooth::Iterate&>(current);
  }
}

}  // namespace orthant::nonsmooth
