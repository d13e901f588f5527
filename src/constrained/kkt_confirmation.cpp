#include "constrained/kkt_confirmation.hpp"

#include "core/kernels.hpp"

namespace orthant::constrained {

KktConfirmation::KktConfirmation(Problem& problem, double tolerance, double start_size, VectorView steepest)
    : problem_(problem),
      tolerance_(tolerance),
      slack_(nonsmooth::entry_slack(tolerance)),
      start_size_(start_size),
      steepest_(steepest) {}

void KktConfirmation::observe(const Point& point) {
  journey_.begin(point.x, point.value);
  for (Index j = 0; j < problem_.n(); ++j) {
    steepest_[j] = std::max(steepest_[j], std::abs(point.gradient[j]));
    farthest_ = std::max(farthest_, std::abs(point.x[j]));
  }
}

// The value of f has no part in it, since a constant may be added to that.
double KktConfirmation::notable_gain(const Point& point) const {
  double across = 0;
  double steepest = 0;
  for (Index j = 0; j < problem_.n(); ++j) {
    across += std::abs(point.gradient[j] * point.x[j]);
    steepest = std::max(steepest, steepest_[j]);
  }
  const double seen = steepest * farthest_;
  return std::min(slack_, 100.0) * tolerance_ * (across + (seen > 0 ? std::min(seen, 1.0) : 1));
}

void KktConfirmation::measure_constraints(const Point& point, ConstVectorView multipliers,
                                          KktResiduals& residuals) const {
  const Index n = problem_.n();
  const qp::Program& bounds = problem_.bounds();
  const CsrView J(point.jacobian);
  const double gain = notable_gain(point);
  for (Index k = 0; k < multipliers.size(); ++k) {
    const double value = k < n ? point.x[k] : point.rows[k - n];
    const double allowed = bounds.clamp(k, value);
    if (allowed == value && multipliers[k] == 0) continue;
    const double bound = allowed == value ? bounds.pressed_bound(k, multipliers[k]) : allowed;
    double terms = k < n ? std::abs(value) : 0;
    double normal = k < n ? 1 : 0;
    if (k >= n) {
      J.for_row(k - n, [&](Index j, double entry) {
        terms += std::abs(entry * point.x[j]);
        normal = std::max(normal, std::abs(entry));
      });
    }
    const double distance = std::abs(value - bound) - 16 * epsilon * terms;
    // Terms that tend to 0 give no scale, and the size that x has had stands in. An interior method starts far from
    // the bounds of tiny variables, so only the user's start can excuse a distance on their inner side.
    const double size = std::clamp(allowed == value ? start_size_ : farthest_, 1e-7, 1.0);
    const bool has_vanished = distance >= 0.01 * terms + 10 * std::abs(bound) && distance <= tolerance_ * normal * size;
    if (distance <= 0 || has_vanished) continue;
    const double worth = tolerance_ * std::abs(multipliers[k]) * distance / gain;
    if (allowed == value) {
      residuals.complementarity = std::max(residuals.complementarity, worth);
    } else {
      const double scale = std::abs(bound) + std::min(terms, std::max(1.0, normal));
      residuals.feasibility = std::max({residuals.feasibility, worth, scale > 0 ? distance / scale / slack_ : 0});
    }
  }
}

bool KktConfirmation::slope_lasts(const Point& point, ConstVectorView y, Index j, double slope, double move) {
  Point moved = problem_.new_point();
  moved.x = point.x;
  moved.x[j] += move;
  if (!problem_.evaluate_rows(moved)) return false;
  for (Index i = 0; i < problem_.m() && stays_feasible; ++i) {
    if (problem_.violation(moved, i) > problem_.violation(point, i)) return false;
  }
  problem_.objective().begin(moved);
  if (!std::isfinite(moved.value) || !problem_.differentiate(moved)) return false;
  Vector gradient(problem_.n());
  lagrangian_gradient(moved, 1, y, gradient);
  return gradient[j] / slope > 0.5;
}

bool KktConfirmation::lower_floors(const Point& point, ConstVectorView multipliers, ConstVectorView errors,
                                   Floors& floors) {
  constexpr std::size_t most_trials = 8;
  const Index n = problem_.n();
  const double gain = notable_gain(point);
  const auto slope_of = [&](Index j) { return errors[j] + multipliers[j]; };  // without its bound's multiplier
  std::vector<Index> suspects;
  for (Index j = 0; j < n; ++j) {
    const double slope = slope_of(j);
    if (slope == 0) continue;
    const double move = gain / std::abs(slope);
    const bool has_room = move < std::abs(problem_.bounds().pressed_bound(j, slope) - point.x[j]);
    const bool has_never_fallen = slope * point.gradient[j] > 0 && std::abs(slope) > 1e-3 * steepest_[j];
    if (has_room && (has_never_fallen || move < std::abs(point.x[j]))) suspects.push_back(j);
  }
  std::stable_sort(suspects.begin(), suspects.end(),
                   [&](Index a, Index b) { return std::abs(slope_of(a)) > std::abs(slope_of(b)); });
  suspects.resize(std::min(suspects.size(), most_trials));
  bool has_lowered = false;
  for (const Index j : suspects) {
    const double slope = slope_of(j);
    if (!slope_lasts(point, multipliers.segment(n, problem_.m()), j, slope, -gain / slope)) continue;
    if (floors.entries.empty()) floors.entries = Vector(n, infinity);
    floors.entries[j] = std::min(floors.entries[j], slack_ * std::abs(slope));
    has_lowered = true;
  }
  return has_lowered;
}

bool has_huge_multipliers(const Point& point, ConstVectorView y, double gradient_floor) {
  const CsrView J(point.jacobian);
  double largest = 0;
  for (Index i = 0; i < J.rows; ++i) {
    if (y[i] != 0)
      J.for_row(i, [&](Index /*j*/, double entry) { largest = std::max(largest, std::abs(y[i] * entry)); });
  }
  return largest > 0 && largest > 1e5 * (gradient_floor + kernels::norm_inf(point.gradient));
}

}  // namespace orthant::constrained
