#include "smooth/stopping/distance.hpp"

#include "core/checks.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"

namespace orthant::stopping {
namespace {

/// The share of its size by which a probe moves a variable. Near the square root of the gradient's own error, this
/// balances that error against the change of the Hessian.
constexpr double plain_reach = 1e-7;
constexpr double cancelling_reach = 1e-5;
constexpr double differenced_reach = 1e-4;

/// The rounding error of a short sum, as a share of its terms.
constexpr double rounding_share = 16 * epsilon;
/// That of a central difference, which divides the rounding error by the cube root of epsilon.
constexpr double differenced_share = 6e-10;

/// Of |H| times a vector. Two terms of a row cancel in half of the samples, and so rarely in all of these.
constexpr std::uint64_t most_samples = 4;

/// In exact arithmetic conjugate gradients end after n steps. For a larger n a few steps still find a valley whose
/// walls are all about equally steep, and a harder problem shows by the evaluations that it took.
Index most_products(Index n, Index evaluations) {
  constexpr Index few = 24;
  constexpr Index cheap_entries = 1'000'000;  // a millisecond of vector operations
  constexpr Index evaluations_per_product = 16;
  return std::min(n + 1, std::max(std::min(few, cheap_entries / (n + 1)) + 1, evaluations / evaluations_per_product));
}

void for_each_entry(Index n, const auto& visit) {
  parallel_for(n, 4, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) visit(j);
  });
}

/// NaN is passed over.
double largest_over(Index n, const auto& value_of) {
  const auto of_part = [&](Index begin, Index end) {
    double largest = 0;
    for (Index j = begin; j < end; ++j) largest = std::max(largest, value_of(j));
    return largest;
  };
  return parallel_reduce(n, 4, of_part, [](double a, double b) { return std::max(a, b); });
}

/// From 1/2 to 1 in magnitude, so that equal entries of a row do not cancel, and with a random sign.
double random_weight(std::uint64_t seed, Index j) {
  const double draw = Random((seed << 48U) + static_cast<std::uint64_t>(j)).uniform(-0.5, 0.5);
  return draw + std::copysign(0.5, draw);
}

}  // namespace

Distance::Distance(Neighbourhood& near, double goal, Index evaluations)
    : near_(near), sizes_(near.x, near.start), goal_(goal), most_products_(most_products(near.x.size(), evaluations)) {}

// One side of x may be outside the domain, and in a narrow one both are. `product` may be v.
bool Distance::multiply(ConstVectorView v, VectorView product) {
  constexpr double retreat = 1e-3;  // this still leaves a difference some digits
  const Index n = v.size();
  const double reach =
      !near_.has_exact_gradient ? differenced_reach : (near_.is_plain_gradient ? plain_reach : cancelling_reach);
  const double length = reach / largest_over(n, [&](Index j) { return std::abs(v[j]) / sizes_[j]; });
  if (!(length > 0 && length < infinity)) return false;
  for (const double signed_length : {length, -length, length * retreat, -length * retreat}) {
    const VectorView probe = near_.probe();
    for_each_entry(n, [&](Index j) { probe[j] = near_.x[j] + signed_length * v[j]; });
    const ConstVectorView gradient = near_.gradient_at_probe();
    if (gradient.empty() || find_non_finite(gradient) >= 0) continue;
    for_each_entry(n, [&](Index j) { product[j] = (gradient[j] - near_.gradient[j]) / signed_length; });
    return true;
  }
  return false;
}

// H applied to v with random signs is a lower bound on |H| |v|, and rarely a poor one. An empty v means the sizes.
void Distance::sample_magnitudes(ConstVectorView v, std::uint64_t seed, VectorView magnitudes) {
  const Index n = magnitudes.size();
  auto sample = Vector::uninitialized(n);
  // Seeds come in opposite pairs, since a bound may block one of each.
  const double side = seed % 2 == 0 ? 1 : -1;
  for_each_entry(n, [&](Index j) {
    sample[j] =
        std::copysign(random_weight(seed, j), side * random_weight(seed / 2, j)) * (v.empty() ? sizes_[j] : v[j]);
  });
  if (multiply(sample, sample))
    for_each_entry(n, [&](Index j) { magnitudes[j] = std::max(magnitudes[j], std::abs(sample[j])); });
}

double Distance::scale_of(Index j) const {
  return curvature_terms_[j] + std::abs((near_.terms.empty() ? near_.gradient : near_.terms)[j]);
}

// A variable on which the smooth part does not depend has no scale, and is left to the caller's own test.
double Distance::excess(ConstVectorView residual, Index j) const {
  const double scale = scale_of(j);
  const double noise = near_.has_exact_gradient
                           ? 0
                           : differenced_share * std::abs(near_.value) / (std::abs(near_.x[j]) + sizes_.unit(j));
  return scale > 0 ? (std::abs(residual[j]) - near_.noise - noise) / scale : 0;
}

double Distance::backward_error() {
  if (!curvature_terms_.empty()) return backward_;
  const Index n = near_.x.size();
  curvature_terms_ = Vector(n);
  for (std::uint64_t seed = 0; seed < most_samples && backward_ > goal_; ++seed) {
    sample_magnitudes({}, seed, curvature_terms_);
    backward_ = largest_over(n, [&](Index j) { return excess(near_.residual, j); });
  }
  return backward_;
}

// Projected conjugate gradients (Gould, Hribar and Nocedal, SIAM J. Sci. Comput. 23, 2001). The preconditioner is the
// diagonal (|H| s + |g|) / s, which takes the units out.
bool Distance::estimate_step() {
  const Index n = near_.x.size();
  estimate_ = Vector(n);
  Vector left(near_.residual);
  predicted_ = Vector(near_.gradient);
  auto direction = Vector::uninitialized(n);
  auto work = Vector::uninitialized(n);
  const double negligible =
      (near_.has_exact_gradient ? rounding_share : differenced_share) * (near_.is_plain_gradient ? goal_ : 1);
  double last_weight = 0;
  for (Index products = 0; products < most_products_; ++products) {
    near_.keep_tangent(left);
    if (largest_over(n, [&](Index j) { return excess(left, j); }) <= negligible) break;
    for_each_entry(n, [&](Index j) { work[j] = scale_of(j) > 0 ? left[j] / scale_of(j) * sizes_[j] : 0; });
    near_.keep_tangent(work);
    const double weight = kernels::dot(left, work);
    if (!(weight > 0)) break;
    kernels::axpby(-1, work, products > 0 ? weight / last_weight : 0, direction);
    last_weight = weight;
    if (!multiply(direction, work)) {
      kernels::axpy(1, direction, estimate_);  // the preconditioner's own guess
      break;
    }
    // Where the curvature is negative, its magnitude still says how far the stationary point is.
    const double curvature = kernels::dot(direction, work);
    const double length = weight / std::max(std::abs(curvature), epsilon * weight);
    kernels::axpy(length, direction, estimate_);
    kernels::axpy(length, work, predicted_);
    if (!(curvature > epsilon * weight)) break;
    kernels::axpy(length, work, left);
  }
  kernels::copy(predicted_, work);
  return near_.stays_held(work);
}

double Distance::forward_error(ConstVectorView known_step) {
  if (known_step.empty()) static_cast<void>(backward_error());
  const bool is_settled = !known_step.empty() || estimate_step();
  step_ = known_step.empty() ? estimate_ : known_step;
  if (!is_settled || find_non_finite(step_) >= 0) return 1;
  const double share = share_of_step();
  constexpr double last_digits = 1e-12;  // no model can be tested across a step that is mostly rounding
  return share > goal_ || share <= last_digits || !near_.knows_tangents || model_holds() ? share : 1;
}

double Distance::share_of_step() {
  const Index n = near_.x.size();
  const auto own_share = [&](Index j) { return std::abs(step_[j]) / sizes_[j]; };
  const double largest = largest_over(n, own_share);
  if (largest <= goal_) return largest;
  // A variable that is small beside those that it is coupled to cannot be more accurate than they are.
  static_cast<void>(backward_error());
  Vector moved_terms(n);
  const auto excused_share = [&](Index j) {
    return moved_terms[j] > 0 ? std::min(own_share(j), moved_terms[j] / curvature_terms_[j]) : own_share(j);
  };
  // Along a valley H d cancels, and so does a sample that happens to keep the signs of d. An excuse needs them all.
  double share = 0;
  for (std::uint64_t pair = 0; pair < most_samples && share < largest / 2; ++pair) {
    sample_magnitudes(step_, 2 * pair, moved_terms);
    share = largest_over(n, excused_share);
  }
  return share;
}

ConstVectorView Distance::gradient_after(double steps) {
  const VectorView probe = near_.probe();
  for_each_entry(probe.size(), [&](Index j) { probe[j] = near_.x[j] + steps * step_[j]; });
  return near_.gradient_at_probe();
}

// A short step proves that the minimum is near only if the quadratic model holds across it (Kantorovich). In a curved
// valley it does not: each step is short, and ends on the wall with as much residual as before.
bool Distance::model_holds() {
  const Index n = near_.x.size();
  const double before = backward_error();
  if (before <= (near_.has_exact_gradient ? rounding_share : differenced_share)) return true;
  const ConstVectorView gradient = gradient_after(1);
  if (gradient.empty()) return true;  // the edge of the domain is as near as the minimum
  if (predicted_.empty()) {           // a known step removes the whole residual
    predicted_ = Vector::uninitialized(n);
    kernels::subtract(near_.gradient, near_.residual, predicted_);
  }
  kernels::subtract(gradient, predicted_, predicted_);
  near_.keep_tangent(predicted_);
  return largest_over(n, [&](Index j) { return excess(predicted_, j); }) <= before / 2;
}

// Newton's step removes all the slope of a parabola, but leaves (1 - 1 / (p - 1))^(p - 1) of that of x^p, which lies
// between 1/4 and 1/e. Three steps leave next to none, for p from 4 up.
bool Distance::is_degenerate() {
  const auto slope_left = [&](double steps) {
    const ConstVectorView gradient = gradient_after(steps);
    if (gradient.empty()) return infinity;
    return 1 +
           (kernels::dot(gradient, step_) - kernels::dot(near_.gradient, step_)) / kernels::dot(near_.residual, step_);
  };
  constexpr double margin = 0.1;
  return std::abs(slope_left(1) - 1.0 / 3) < margin && std::abs(slope_left(3)) < margin;
}

Vector Distance::step_for_stragglers() {
  static_cast<void>(backward_error());
  Vector step(near_.x.size());
  for (Index j = 0; j < step.size(); ++j)
    step[j] = excess(near_.residual, j) > goal_ ? -near_.residual[j] / scale_of(j) * sizes_[j] : 0;
  return step;
}

double Distance::magnitude() {
  static_cast<void>(backward_error());
  double sum = 0;
  for (Index j = 0; j < near_.x.size(); ++j) sum += curvature_terms_[j] * sizes_[j];
  return sum;
}

double Distance::error() {
  const double forward = forward_error();
  // Near x^4 the distance is three steps, and its cube is what the residual shows, so half the digits have to do.
  constexpr double three_digits = 1e-3;
  const double if_degenerate = 3 * forward * goal_ / std::min(std::sqrt(goal_), three_digits);
  if (forward > goal_) return if_degenerate <= goal_ && is_degenerate() ? if_degenerate : forward;

  // The norm of H and the value of f need no floor, unless all of x or f tends to 0. Then x needs this many more
  // digits.
  constexpr double vanishing_factor = 1e3;
  double energy = 0;
  for (Index j = 0; j < near_.x.size(); ++j) energy += scale_of(j) / sizes_[j] * near_.x[j] * near_.x[j];
  return std::max(forward, std::min(vanishing_factor * forward,
                                    std::max(std::sqrt(gain() / energy), gain() / std::abs(near_.value))));
}

}  // namespace orthant::stopping
