// Roots and fixed points in one variable.
#include "core/fail.hpp"
#include "smooth/scalar/search.hpp"
#include "smooth/tables.hpp"

namespace orthant {
namespace {

using namespace smooth;

Controls controls_of(const RootOptions& options) {
  validate(options);
  return Controls::from(options, 1e-12, 5000);
}

/// How close is close enough: relative to x, and for a root at zero, to the scale of the start.
double goal_at(double x, double scale, const ScalarSearch& search) {
  const double tolerance = std::max(search.tolerance(), 4 * epsilon);
  return std::max(tolerance * std::max(std::abs(x), 1e-6 * scale), std::numeric_limits<double>::min());
}

bool same_sign(Sample a, Sample b) { return (a.value > 0 && b.value > 0) || (a.value < 0 && b.value < 0); }

/// Inverse quadratic interpolation through three points, or the secant through two.
double interpolate_root(Sample best, Sample previous, Sample opposite) {
  const double secant = (previous.x - best.x) / (previous.value - best.value);
  if (previous.value == opposite.value) return best.x - best.value * secant;
  const double bend =
      ((opposite.x - previous.x) / (opposite.value - previous.value) - secant) / (opposite.value - best.value);
  return best.x - best.value * (secant - previous.value * bend);
}

/// As a bracket closes, the values at its ends fall at a root, stay level at a jump and grow at a pole.
class PoleWatch {
 public:
  void observe(double width, double height) {
    highest_ = std::max(highest_, height < infinity ? height : 0);
    height_ = height;
    if (width > recent_width_ / 1000) return;
    earlier_height_ = std::exchange(recent_height_, height);
    recent_width_ = width;
  }

  /// Level values count only in a tiny bracket, and above rounding level.
  [[nodiscard]] bool suspects(bool is_tiny) const {
    return height_ > 1e-10 * highest_ && height_ >= earlier_height_ * (is_tiny ? 0.7 : 100);
  }

 private:
  double recent_width_ = infinity;
  double recent_height_ = infinity;
  double earlier_height_ = infinity;
  double height_ = 0;
  double highest_ = 0;
};

/// Keeps a change of sign between `best` and `opposite`. Any step that leaves the interval, or is not half the one
/// before the last, gives way to bisection (Dekker; Brent).
Ending enclose_root(ScalarSearch& search, Sample best, Sample opposite, RootMethod method, Index multiplicity) {
  const double scale = std::abs(opposite.x - best.x);
  PoleWatch poles;
  Sample previous = opposite;
  double step = scale;
  double step_before = scale;
  for (bool is_start = true;; is_start = false) {
    if (std::abs(opposite.value) < std::abs(best.value)) {
      std::swap(best, opposite);
      previous = opposite;
    }
    const double span = opposite.x - best.x;
    const double goal = goal_at(best.x, scale, search);
    is_start ? search.set_answer(best) : search.advance(best, search.tolerance() * std::abs(span) / goal);
    search.report().error_bound = best.value == 0 ? 0 : std::abs(span);
    poles.observe(std::abs(span), std::abs(best.value) + std::abs(opposite.value));
    if (best.value == 0 || std::abs(span) <= goal) {
      const bool is_pole = best.value != 0 && poles.suspects(std::abs(span) < 1e-9 * scale);
      return is_pole
                 ? Ending{Status::inaccurate,
                          "the sign changes at a pole or a jump, not at a root; give an interval that leaves it out"}
                 : Ending{Status::converged};
    }
    if (const auto limit = search.limit()) return *limit;

    double proposal = span;
    if (method == RootMethod::brent) proposal = interpolate_root(best, previous, opposite) - best.x;
    if (method == RootMethod::newton) proposal = -static_cast<double>(multiplicity) * best.value / search.slope(best.x);
    const bool is_trusted =
        proposal / span >= 0 && proposal / span < 0.75 && std::abs(proposal) < std::abs(step_before) / 2;
    step_before = is_trusted ? step : span / 2;
    step = is_trusted ? proposal : span / 2;
    previous = std::exchange(best, search.sample(best.x + std::copysign(std::max(std::abs(step), goal / 2), span)));
    if (std::isnan(best.value)) return not_finite_here;
    if (same_sign(best, opposite)) opposite = previous;
  }
}

/// Newton's steps, halved until |f| falls.
Ending newton_from(ScalarSearch& search, double start, double scale, Index multiplicity) {
  Sample point = search.sample(start);
  search.set_answer(point);
  while (point.value != 0) {
    const double slope = std::isfinite(point.value) ? search.slope(point.x) : point.value;
    if (!std::isfinite(slope)) return not_finite_here;
    double step = -static_cast<double>(multiplicity) * point.value / slope;
    const double goal = goal_at(point.x, scale, search);
    const bool is_last = std::abs(step) <= goal;
    if (const auto limit = search.limit(); limit && !is_last) return *limit;

    const double measure = search.tolerance() * std::abs(step) / goal;
    Sample next = std::isfinite(point.x + step) ? search.sample(point.x + step) : point;
    while (!(std::abs(next.value) < std::abs(point.value)) && std::abs(step /= 2) > goal && std::isfinite(step))
      next = search.sample(point.x + step);
    const bool has_improved = std::abs(next.value) < std::abs(point.value);
    if (has_improved) search.advance(point = next, measure);
    if (is_last) break;
    if (!has_improved)
      return {Status::stalled,
              "|f| has a minimum here that is not zero, or is at rounding level; start elsewhere, or give an interval"};
  }
  return {Status::converged};
}

Ending search_outwards(ScalarSearch& search, double start, double scale, RootMethod method) {
  const Sample centre = search.sample(start);
  search.set_answer(centre);
  if (std::isnan(centre.value)) return not_finite_here;
  std::array<Sample, 2> inner{centre, centre};
  for (double reach = scale / 16; reach < 1e300; reach *= 2) {
    for (std::size_t side = 0; side < 2; ++side) {
      const Sample outer = search.sample(start + (side == 0 ? reach : -reach));
      if (std::isnan(outer.value)) continue;
      if (!same_sign(outer, inner[side])) return enclose_root(search, inner[side], outer, method, 1);
      inner[side] = outer;
    }
  }
  return {Status::stalled, "no change of sign was found; start elsewhere, or give an interval"};
}

}  // namespace

ScalarSolution find_root(const ScalarFunction& f, Interval interval, const RootOptions& options) {
  require_interval(interval);
  ScalarSearch search(f, controls_of(options), interval, (interval.upper - interval.lower) / 100);
  const RootMethod method = options.method == RootMethod::automatic ? RootMethod::brent : options.method;
  return search.finish(name_of(method, root_method_names), [&] {
    const Sample lower = search.sample(interval.lower);
    const Sample upper = search.sample(interval.upper);
    if (same_sign(lower, upper) || std::isnan(lower.value) || std::isnan(upper.value)) {
      fail(ErrorCode::invalid_argument, "f is {} at {} and {} at {}, but must change its sign in the interval",
           lower.value, lower.x, upper.value, upper.x);
    }
    return enclose_root(search, lower, upper, method, options.multiplicity);
  });
}

ScalarSolution find_root(const ScalarFunction& f, double start, const RootOptions& options) {
  require_point("start", start);
  const double scale = start != 0 ? std::abs(start) : 1;
  ScalarSearch search(f, controls_of(options), everywhere, scale / 10);
  const RootMethod automatic = f.derivative || options.multiplicity > 1 ? RootMethod::newton : RootMethod::brent;
  const RootMethod method = options.method == RootMethod::automatic ? automatic : options.method;
  return search.finish(name_of(method, root_method_names), [&] {
    return method == RootMethod::newton ? newton_from(search, start, scale, options.multiplicity)
                                        : search_outwards(search, start, scale, method);
  });
}

ScalarSolution fixed_point(const std::function<double(double)>& g, double start, const RootOptions& options) {
  require_point("start", start);
  if (options.method != RootMethod::automatic)
    fail(ErrorCode::invalid_argument, "method is set, but fixed_point has only its own");
  const ScalarFunction f{.value = g};
  ScalarSearch search(f, controls_of(options), everywhere, 1);
  // A point x with the step s = g(x) - x is within s / (1 - q) of the fixed point.
  return search.finish("fixed_point", [&]() -> Ending {
    double last_step = infinity;
    for (double x = start; true;) {
      const double next = search.sample(x).value;
      const double step = std::abs(next - x);
      if (!std::isfinite(step))
        return {Status::non_finite, "the iteration diverges; start nearer, or give an interval"};
      const double rounding = 4 * epsilon * std::abs(x);
      if (options.contraction && step > *options.contraction * last_step * (1 + 1e-9) + rounding) {
        fail(ErrorCode::invalid_argument, "contraction is {}, but a step shrank only by the factor {:.6g}",
             *options.contraction, step / last_step);
      }
      const double rate = options.contraction.value_or(last_step < infinity ? step / last_step : 1);
      const double error = step == 0 ? 0 : (rate < 1 ? step / (1 - rate) : infinity);
      const double goal = goal_at(x, std::abs(start), search);
      last_step < infinity ? search.advance({x, next - x}, search.tolerance() * error / goal)
                           : search.set_answer({x, next - x});
      if (options.contraction) search.report().error_bound = (step + rounding) / (1 - rate);
      if (error <= goal) return {Status::converged};
      if (const auto limit = search.limit()) return *limit;
      last_step = step;
      x = next;
    }
  });
}

}  // namespace orthant
