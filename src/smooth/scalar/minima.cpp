// Local minima in one variable. Each method narrows an interval that holds one.
#include <numbers>

#include "core/fail.hpp"
#include "smooth/line_search.hpp"
#include "smooth/scalar/search.hpp"
#include "smooth/tables.hpp"

namespace orthant {
namespace smooth {
namespace {

constexpr double golden_share = 2 - std::numbers::phi;

/// The interval that holds the minimum, and when it is narrow enough.
class Narrowing {
 public:
  Narrowing(ScalarSearch& search, Interval interval)
      : lower(interval.lower), upper(interval.upper), search_(search), first_(interval) {}

  [[nodiscard]] double width() const { return upper - lower; }
  [[nodiscard]] double middle() const { return lower + width() / 2; }
  [[nodiscard]] double goal() const {
    return std::max(search_.tolerance() * (first_.upper - first_.lower),
                    8 * epsilon * std::max(std::abs(lower), std::abs(upper)));
  }

  /// Reports the best point so far. Returns how the search ends, if it does; an end of the first interval is tried
  /// then.
  std::optional<Ending> ending(Sample best) {
    std::exchange(has_started_, true) ? search_.advance(best, width() / (first_.upper - first_.lower))
                                      : search_.set_answer(best);
    search_.report().error_bound = std::max(best.x - lower, upper - best.x);
    if (width() > goal()) return search_.limit();
    if (lower == first_.lower || upper == first_.upper) {
      const Sample end = search_.sample_height(lower == first_.lower ? lower : upper);
      if (end.value < best.value) search_.set_answer(end);
      search_.report().error_bound = width();
    }
    return Ending{Status::converged};
  }

  /// Of two points, the higher becomes an end and the lower stays the best.
  void keep_lower(Sample& best, Sample other) {
    if (other.value < best.value) std::swap(best, other);
    (other.x < best.x ? lower : upper) = other.x;
  }

  [[nodiscard]] double golden_step(double from) const {
    return golden_share * ((from < middle() ? upper : lower) - from);
  }

  double lower;
  double upper;

 private:
  ScalarSearch& search_;
  Interval first_;
  bool has_started_ = false;
};

Ending golden_section(ScalarSearch& search, Interval interval) {
  Narrowing span(search, interval);
  Sample best = search.sample_height(span.lower + golden_share * span.width());
  while (true) {
    if (const auto ending = span.ending(best)) return *ending;
    span.keep_lower(best, search.sample_height(best.x + span.golden_step(best.x)));
  }
}

/// The vertex of the parabola through the three best points, as long as the steps keep halving; else a golden step.
Ending brent(ScalarSearch& search, Interval interval) {
  Narrowing span(search, interval);
  Sample best = search.sample_height(span.lower + golden_share * span.width());
  Sample second = best;
  Sample third = best;
  double step = 0;
  double step_before = 0;
  while (true) {
    if (const auto ending = span.ending(best)) return *ending;
    const double to_second = (second.x - best.x) * (third.value - best.value);
    const double to_third = (third.x - best.x) * (second.value - best.value);
    const double vertex =
        ((second.x - best.x) * to_second - (third.x - best.x) * to_third) / (2 * (to_second - to_third));
    const bool is_trusted =
        std::abs(vertex) < std::abs(step_before) / 2 && best.x + vertex > span.lower && best.x + vertex < span.upper;
    step_before = is_trusted ? step : span.golden_step(best.x) / golden_share;
    step = is_trusted ? vertex : span.golden_step(best.x);
    // A step too short to tell anything, or next to an end, goes a little way into the larger side.
    const double least = span.goal() / 3;
    if (std::abs(step) < least || std::min(best.x + step - span.lower, span.upper - best.x - step) < least / 2) {
      step = std::copysign(least, span.middle() - best.x);
    }

    Sample other = search.sample_height(best.x + step);
    const Sample old_best = best;
    span.keep_lower(best, other);
    if (best.x == other.x) other = old_best;
    if (other.value <= second.value || second.x == best.x) std::swap(second, other);
    if (other.value <= third.value || third.x == best.x || third.x == second.x) third = other;
  }
}

struct Tangent {
  Sample at;
  double slope;
};

/// Keeps a falling point on the left and a rising one on the right. The methods differ in where they look next.
Ending by_derivative(ScalarSearch& search, Interval interval, ScalarMethod method) {
  const auto tangent = [&](double x) {
    const Sample sample = search.sample_height(x);
    return Tangent{.at = sample,
                   .slope = sample.value < infinity ? search.slope(x) : std::numeric_limits<double>::quiet_NaN()};
  };
  Narrowing span(search, interval);
  Tangent left = tangent(span.lower);
  Tangent right = tangent(span.upper);
  double last_move = infinity;
  double move_before = infinity;
  while (true) {
    const bool is_enclosed = left.slope <= 0 && right.slope >= 0;
    const bool left_is_best = is_enclosed ? -left.slope <= right.slope : left.at.value <= right.at.value;
    const Tangent best = left_is_best ? left : right;
    if (const auto ending = span.ending(best.at)) return *ending;

    double x = span.middle();
    if (method == ScalarMethod::cubic)
      x = cubic_minimizer(left.at.x, left.at.value, left.slope, right.at.x, right.at.value, right.slope);
    if (method == ScalarMethod::newton) x = best.at.x - best.slope / std::max(search.curvature(best.at.x), 0.0);
    const bool is_inside = x >= span.lower && x <= span.upper;
    x = std::clamp(x, span.lower + span.goal() / 2, span.upper - span.goal() / 2);
    if (!(is_inside && std::abs(x - best.at.x) <= move_before / 2)) x = span.middle();
    move_before = std::exchange(last_move, std::abs(x - best.at.x));

    // Outside the domain, or on a hump beside a lower end, the side with the best point is kept.
    const Tangent probe = tangent(x);
    const bool is_hump = std::isnan(probe.slope) || probe.at.value > best.at.value + 1000 * noise_in(best.at.value);
    const bool keeps_left = is_hump && !(is_enclosed && std::isfinite(probe.slope)) ? left_is_best : probe.slope >= 0;
    (keeps_left ? right : left) = probe;
    (keeps_left ? span.upper : span.lower) = x;
  }
}

ScalarMethod choose_method(const ScalarFunction& f, const ScalarOptions& options) {
  validate(options);
  if (options.method == ScalarMethod::branch_and_bound && !options.lipschitz)
    fail(ErrorCode::invalid_argument, "method is branch_and_bound, which needs lipschitz");
  if (options.method != ScalarMethod::automatic) return options.method;
  if (options.lipschitz) return ScalarMethod::branch_and_bound;
  return f.derivative ? ScalarMethod::cubic : ScalarMethod::brent;
}

Ending run_method(ScalarMethod method, ScalarSearch& search, Interval interval, const ScalarOptions& options) {
  if (method == ScalarMethod::branch_and_bound)
    return branch_and_bound(search, interval, options.lipschitz.value_or(0));
  return past_flat_stretches(search, interval, [&](Interval part) {
    if (method == ScalarMethod::golden_section) return golden_section(search, part);
    return method == ScalarMethod::brent ? brent(search, part) : by_derivative(search, part, method);
  });
}

}  // namespace

std::optional<Interval> bracket(ScalarSearch& search, double start, double step) {
  Sample behind = search.sample_height(start);
  Sample best = search.sample_height(start + step);
  // Values that differ by rounding alone show no direction.
  const auto is_level = [&](Sample other) { return std::abs(other.value - behind.value) <= noise_in(behind.value); };
  for (double reach = step; is_level(best) && std::abs(reach) < 1e30 * std::max(1.0, std::abs(step)); reach *= -4) {
    const Sample farther = search.sample_height(start - 4 * reach);
    if (!is_level(farther)) best = farther;
  }
  if (best.value >= behind.value) std::swap(best, behind);
  while (true) {
    search.set_answer(best);
    const double x = best.x + std::numbers::phi * (best.x - behind.x);
    if (!(std::abs(x) < 1e300) || best.value == -infinity) return std::nullopt;
    const Sample ahead = search.sample_height(x);
    if (ahead.value >= best.value) return Interval{.lower = std::min(behind.x, x), .upper = std::max(behind.x, x)};
    behind = std::exchange(best, ahead);
  }
}

}  // namespace smooth

using namespace smooth;

std::optional<Interval> bracket_minimum(const ScalarFunction& f, double start, double step) {
  require_point("start", start);
  require_point("step", step);
  if (start + step == start) fail(ErrorCode::invalid_argument, "step is {}, which does not move from {}", step, start);
  ScalarSearch search(f, {}, everywhere, 1);
  return bracket(search, start, step);
}

ScalarSolution minimize_scalar(const ScalarFunction& f, Interval interval, const ScalarOptions& options) {
  const ScalarMethod method = choose_method(f, options);
  require_interval(interval);
  const bool is_global = method == ScalarMethod::branch_and_bound;
  ScalarSearch search(f, Controls::from(options, is_global ? 1e-6 : 1e-8, is_global ? 2'000'000 : 5000), interval,
                      (interval.upper - interval.lower) / 100);
  return search.finish(name_of(method, scalar_method_names),
                       [&] { return run_method(method, search, interval, options); });
}

ScalarSolution minimize_scalar(const ScalarFunction& f, double start, const ScalarOptions& options) {
  const ScalarMethod method = choose_method(f, options);
  require_point("start", start);
  if (method == ScalarMethod::branch_and_bound) fail(ErrorCode::invalid_argument, "a global search needs an interval");
  const double step = start != 0 ? std::abs(start) / 10 : 1;
  ScalarSearch search(f, Controls::from(options, 1e-8, 5000), everywhere, step);
  return search.finish(name_of(method, scalar_method_names), [&] {
    std::optional<Interval> interval = bracket(search, start, step);
    // On a flat stretch the bracket shows nothing, and the start is all that is known of the scale.
    const double height = search.answer().value;
    const auto is_level = [&](Sample sample) { return std::abs(sample.value - height) <= noise_in(height); };
    const double reach = 2 * std::max(std::abs(start), 1.0);
    if (interval && std::ranges::all_of(search.heights(), is_level)) interval = Interval{start - reach, start + reach};
    return interval ? run_method(method, search, *interval, options)
                    : Ending{Status::dual_infeasible, "the function falls without end; give an interval"};
  });
}

}  // namespace orthant
