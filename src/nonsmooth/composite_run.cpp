#include "nonsmooth/composite_run.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/line_search.hpp"

namespace orthant::nonsmooth {

CompositeRun::CompositeRun(const Objective& f, const Model& g, ConstVectorView x0, IterationLoop& loop,
                           std::optional<double> target)
    : f_(f, x0, {}, counts_),
      g_(g),
      loop_(loop),
      target_(target),
      check_(f_, g, loop.tolerance()),
      subgradient_(x0.size()) {
  g.require_size("x0", x0.size());
  best_.x = Vector(x0);
  best_.report.objective = best_.report.subgradient_norm = best_.report.stationarity = infinity;
}

bool CompositeRun::start(smooth::Iterate& point) {
  const auto is_usable = [&] {
    f_.evaluate(point);
    return std::isfinite(point.value) && find_non_finite(point.gradient) < 0;
  };
  kernels::copy(best_.x, point.x);
  if (!is_usable()) {
    g_.apply(point.x, step > 0 ? step : 1, point.x);
    if (find_non_finite(point.x) >= 0) return false;
    if (!is_usable() && !(g_.is_set && move_off_edge(g_, point.x) && is_usable())) return false;
  }
  const double slope = kernels::norm_inf(point.gradient);
  const double size = kernels::norm_inf(point.x);
  if (step == 0) step = slope > 0 ? (size > 0 ? size : 1) / slope : 1;
  first_step_ = step;
  return true;
}

// The operator's optimality makes (v - x) / step a subgradient of g at x.
CompositeRun::Trial CompositeRun::try_step(const smooth::Iterate& from, ProximalPoint& to) {
  Vector& v = subgradient_;
  kernels::copy(from.x, v);
  kernels::axpy(-step, from.gradient, v);
  to.nonsmooth_value = g_.step_to(v, step, to.x);
  to.value = infinity;
  if (find_non_finite(to.x) < 0) f_.evaluate(to);
  if (!std::isfinite(to.value) || find_non_finite(to.gradient) >= 0) return {false, infinity};

  double squared = 0;
  double slope = 0;
  double bend = 0;
  double norm = 0;
  for (Index j = 0; j < size(); ++j) {
    const double move = to.x[j] - from.x[j];
    squared += move * move;
    slope += from.gradient[j] * move;
    bend += (to.gradient[j] - from.gradient[j]) * move;
    subgradient_[j] = to.gradient[j] + (v[j] - to.x[j]) / step;
    norm = std::max(norm, std::abs(subgradient_[j]));
  }
  to.subgradient_norm = norm;
  if (squared == 0) return {true, 0};
  // Where rounding hides the change of f, the gradients tell the curvature, as for a parabola.
  const double noise = smooth::noise_in(std::abs(from.value) + std::abs(to.value));
  const bool trusts_values = !f_.objective().is_quadratic && squared / step > 100 * noise;
  const double curvature = (trusts_values ? 2 * (to.value - from.value - slope) : bend) / squared;
  const bool rises =
      !trusts_values && to.value - from.value - slope > squared / step + 1e4 * noise && !f_.objective().is_quadratic;
  return {step * curvature <= 1 && !rises, rises ? infinity : curvature};
}

bool CompositeRun::shorten(const Trial& failed) {
  step *= std::isfinite(failed.curvature) ? std::clamp(0.9 / (step * failed.curvature), 0.01, 0.7) : 0.25;
  return step > 1e-40 * first_step_;
}

void CompositeRun::lengthen(const Trial& passed) {
  largest_curvature_ = std::max((f_.objective().is_quadratic ? 0.99 : 0.9) * largest_curvature_, passed.curvature);
  const double used = step * largest_curvature_;
  if (used < 0.5 && step < 1e30 * first_step_) step *= used < 0.01 ? 4 : 1.2;
}

bool CompositeRun::step_safely(const smooth::Iterate& from, ProximalPoint& to) {
  while (true) {
    const Trial trial = try_step(from, to);
    if (trial.is_acceptable) {
      lengthen(trial);
      return true;
    }
    if (!shorten(trial)) return false;
  }
}

bool CompositeRun::is_blurred(const ProximalPoint& point) const {
  return point.subgradient_norm > 0 && step * point.subgradient_norm <= 4 * epsilon * kernels::norm_inf(point.x);
}

void CompositeRun::sharpen(const smooth::Iterate& from, std::span<const Index> offsets, ConstVectorView curvatures,
                           ProximalPoint& to) {
  ProximalPoint point(size());
  Vector subgradient(size());
  for (Index block = 0; block < curvatures.size(); ++block) {
    const Index first = offsets[static_cast<std::size_t>(block)];
    const Index count = offsets[static_cast<std::size_t>(block) + 1] - first;
    const double length = std::max(step, 0.1 / curvatures[block]);
    for (Index j = first; j < first + count; ++j) subgradient[j] = from.x[j] - length * from.gradient[j];
    g_.apply_to_block(first, subgradient.segment(first, count), length, point.x.segment(first, count));
    for (Index j = first; j < first + count; ++j) subgradient[j] = (subgradient[j] - point.x[j]) / length;
  }
  if (find_non_finite(point.x) < 0) f_.evaluate(point);
  if (!std::isfinite(point.value)) return;
  kernels::axpy(1, point.gradient, subgradient);
  point.subgradient_norm = kernels::norm_inf(subgradient);
  if (!(point.subgradient_norm < to.subgradient_norm)) return;
  point.nonsmooth_value = g_.is_set ? 0 : g_.value(point.x);
  to = std::move(point);
  subgradient_ = std::move(subgradient);
}

// The subgradient is a sum of two that should cancel, so their size is its scale. Where both vanish at the solution,
// the scale is how much the gradient changes over the size of x, but no more than the first subgradient.
double CompositeRun::stationarity(const ProximalPoint& point) const {
  const double change = kernels::norm_inf(point.x) * std::max(std::min(largest_curvature_, 1 / step), known_curvature);
  const double scale =
      kernels::norm_inf(point.gradient) + std::min(change + 1e-10 * first_norm_, first_norm_) + 1e-6 * change;
  return point.subgradient_norm == 0 ? 0 : point.subgradient_norm / scale;
}

double CompositeRun::checked_stationarity(const ProximalPoint& point) {
  const double whole = stationarity(point);
  if (target_ || whole == 0 || !(whole <= loop_.tolerance())) return whole;
  if (runaway_.is_still_falling(point.x, point.objective(), subgradient_)) return 1;
  return std::max(whole, check_.measure(point, subgradient_, step));
}

std::optional<Ending> CompositeRun::arrive(const ProximalPoint& point) {
  if (first_norm_ == 0) first_norm_ = point.subgradient_norm;
  runaway_.begin(point.x, point.objective());
  const double measure = checked_stationarity(point);
  const bool is_done = target_ ? point.subgradient_norm <= *target_ || measure <= 1e-15 : measure <= loop_.tolerance();
  CompositeReport& best = best_.report;
  const double noise = smooth::noise_in(std::abs(point.value) + std::abs(point.nonsmooth_value));
  const double rise = point.objective() - best.objective;
  if (is_done || rise < -noise || (rise <= noise && point.subgradient_norm < best.subgradient_norm)) {
    kernels::copy(point.x, best_.x);
    best.objective = point.objective();
    best.subgradient_norm = point.subgradient_norm;
    best.stationarity = measure;
  }
  loop_.record(measure, point.x, point.objective());
  if (!std::isfinite(point.objective()))
    return Ending{Status::non_finite, "the objective is no longer finite; add bounds that keep x inside the domain"};
  if (is_done) return Ending{Status::converged};
  if (!target_ && runaway_.has_run_away(point.x, point.objective())) return stopping::runs_away;
  if (const auto limit = loop_.limit_reached()) return Ending{*limit};
  return std::nullopt;
}

CompositeSolution CompositeRun::solution() && {
  best_.report.value_evaluations = counts_.value_evaluations;
  best_.report.gradient_evaluations = counts_.gradient_evaluations;
  return std::move(best_);
}

double solve_inner(const Objective& f, const Model& g, VectorView x, double& step, double target,
                   Index max_iterations) {
  IterationLoop loop({.max_iterations = max_iterations});
  CompositeRun run(f, g, x, loop, target);
  run.step = step;
  static_cast<void>(proximal_gradient(run, {.method = CompositeMethod::accelerated}));
  step = run.step;
  const CompositeSolution found = std::move(run).solution();
  kernels::copy(found.x, x);
  return found.report.subgradient_norm;
}

}  // namespace orthant::nonsmooth
