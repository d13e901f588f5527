#include "conic/qp/attempt.hpp"

#include "conic/qp/sharpen.hpp"
#include "core/kernels.hpp"
#include "sparse/algebra.hpp"

namespace orthant::qp {
namespace {

/// Entries that are only noise spoil an entrywise check, so it sees the ray cut off at ever higher levels.
bool passes_once_cleaned(Vector ray, FunctionRef<bool(ConstVectorView)> passes) {
  const double largest = kernels::norm_inf(ray);
  if (!(largest > 0) || !std::isfinite(largest)) return false;
  kernels::scale(1 / largest, ray);
  bool is_new = true;
  for (const double level : {1e-14, 1e-12, 1e-10, 1e-8, 1e-6}) {
    for (double& entry : ray) {
      if (entry == 0 || std::abs(entry) > level) continue;
      entry = 0;
      is_new = true;
    }
    if (std::exchange(is_new, false) && passes(ray)) return true;
  }
  return false;
}

}  // namespace

Attempt::Attempt(const Program& original, AttemptSettings settings, IterationLoop& loop)
    : original_(original),
      settings_(std::move(settings)),
      loop_(loop),
      presolve_(original, settings_.presolve),
      program_(presolve_.reduced(settings_.keep_shape)),
      units_(equilibrate(program_)) {}

Vector Attempt::reduce(ConstVectorView x) const {
  Vector reduced(x.empty() ? 0 : program_.n());
  for (Index j = 0; j < reduced.size(); ++j) reduced[j] = x[presolve_.origins()[j]] / units_.of_bounds[j];
  return reduced;
}

Vector Attempt::original_x(ConstVectorView x) const {
  Vector whole = presolve_.settled();
  const ConstIndexView origins = presolve_.origins();
  for (Index j = 0; j < x.size(); ++j) {
    if (!presolve_.is_removed(origins[j])) whole[origins[j]] = program_.clamp(j, x[j]) * units_.of_bounds[j];
  }
  return whole;
}

Vector Attempt::original_multipliers(ConstVectorView multipliers, Vector gradient) const {
  Vector whole(original_.lower.size());
  const ConstIndexView origins = presolve_.origins();
  for (Index k = 0; k < multipliers.size(); ++k) {
    if (presolve_.is_removed(origins[k])) continue;
    whole[origins[k]] = program_.admissible(k, multipliers[k]) * (units_.of_objective / units_.of_bounds[k]);
  }
  presolve_.complete_multipliers(std::move(gradient), whole);
  for (Index k = 0; k < whole.size(); ++k) whole[k] = original_.admissible(k, whole[k]);
  return whole;
}

void Attempt::record(double measure, ConstVectorView x) {
  if (!loop_.is_watched() || !settings_.shows_points) {
    loop_.record(measure);
    return;
  }
  const Vector whole = original_x(x);
  const double twice = kernels::dot(whole, gradient_at(original_, whole)) + kernels::dot(whole, original_.c);
  loop_.record(measure, whole, twice / 2 + original_.constant);
}

double Attempt::submit(const Point& point, double own_error) {
  Point whole{.x = original_x(point.x), .multipliers = {}};
  whole.multipliers = original_multipliers(point.multipliers, gradient_at(original_, whole.x));
  const Measures found = measure(original_, whole);
  double error = std::max(found.worst(), own_error);
  // Rounding may rule out a small plain violation, so that is an aim and no condition.
  if (error < tolerance()) error = std::clamp(plain_violation(original_, whole.x) / 30, error, tolerance());
  if (error < tolerance() && settings_.whole != nullptr)
    error = std::clamp(measure(*settings_.whole, whole).gap, error, tolerance());
  if (settings_.settles) error = settings_.settles(whole) ? 0 : tolerance() + error;
  if (error < error_ || best_.multipliers.empty()) {
    best_ = std::move(whole);
    measures_ = found;
    error_ = error;
  }
  return error;
}

void Attempt::replace_best(const Vector& x) {
  best_ = {.x = original_x(x), .multipliers = Vector(original_.lower.size())};
  measures_ = measure(original_, best_);
}

double Attempt::best_violation() const { return plain_violation(original_, best_.x); }

bool Attempt::is_feasible(ConstVectorView x) const {
  return std::max(plain_violation(program_, x), plain_violation(original_, original_x(x))) <= tolerance();
}

bool Attempt::submit_infeasibility(ConstVectorView y, ConstVectorView x) {
  const Index n = program_.n();
  Vector weights(y);
  for (Index i = 0; i < y.size(); ++i) weights[i] = program_.admissible(n + i, y[i]);
  return passes_once_cleaned(std::move(weights), [&](ConstVectorView ray) {
    if (!proves_infeasible(program_, ray, x, certificate_tolerance)) return false;
    Vector multipliers(n + ray.size());
    program_.A.apply(ray, multipliers.segment(0, n), Transpose::yes);
    kernels::scale(-1, multipliers);
    kernels::copy(ray, multipliers.segment(n, ray.size()));
    Vector found(original_multipliers(multipliers, Vector(original_.n())).segment(original_.n(), original_.m()));
    kernels::scale(unit_scale(kernels::norm_inf(found)), found);
    if (!proves_infeasible(original_, found, original_x(x), certificate_tolerance)) return false;
    certificate_ = std::move(found);
    return true;
  });
}

bool Attempt::submit_unboundedness(ConstVectorView direction) {
  Vector free_part(direction);
  for (Index j = 0; j < direction.size(); ++j) {
    if (program_.admissible(j, -direction[j]) != 0 || presolve_.is_removed(presolve_.origins()[j])) free_part[j] = 0;
  }
  return passes_once_cleaned(std::move(free_part), [&](ConstVectorView ray) {
    Vector found(original_.n());
    for (Index j = 0; j < ray.size(); ++j) found[presolve_.origins()[j]] = ray[j] * units_.of_bounds[j];
    kernels::scale(unit_scale(kernels::norm_inf(found)), found);
    if (!proves_unbounded(original_, found, certificate_tolerance)) return false;
    if (!proves_unbounded(original_, found)) found = sharpened(stack(original_.A, original_.Q), found);
    if (!proves_unbounded(original_, found)) return false;
    certificate_ = std::move(found);
    return true;
  });
}

}  // namespace orthant::qp
