#include "smooth/line_search.hpp"

#include "core/kernels.hpp"
#include "core/parallel.hpp"

namespace orthant::smooth {
namespace {

constexpr int most_trials = 100;

struct Trial {
  double step;
  double value;
  double slope;
};

class Line {
 public:
  Line(Evaluator& evaluator, const Iterate& from, ConstVectorView d, double slope, const SearchRequest& request,
       Iterate& to)
      : evaluator_(evaluator),
        from_(from),
        d_(d),
        origin_{0, from.value, slope},
        request_(request),
        to_(to),
        noise_(noise_in(from.value)) {}

  double fixed() {
    double step = std::min(request_.first_step, request_.longest_step);
    for (int trials = 0; trials < most_trials; ++trials, step /= 2) {
      if (with_slope(move_to(step)).value < infinity) return step;
    }
    return 0;
  }

  /// Backtracks by parabolas. With a lower line too, as in Goldstein's rule, it also lengthens a step that is too
  /// short.
  double by_values(double upper_share, std::optional<double> lower_share) {
    double too_short = 0;
    double too_long = infinity;
    double step = std::min(request_.first_step, request_.longest_step);
    // Only a step that starts at rounding level may be judged by slopes: a wrong gradient passes that test too.
    const bool is_at_noise = -origin_.slope * step <= 1000 * noise_;
    for (int trials = 0; trials < most_trials; ++trials) {
      Trial trial = move_to(step);
      const bool by_slopes = std::abs(trial.value - origin_.value) <= noise_;
      if (by_slopes) trial = with_slope(trial);
      if (by_slopes && !is_at_noise && trial.slope < 0.999 * origin_.slope) return 0;
      const double gain = share_gained(trial);
      const bool is_short = lower_share && gain > *lower_share && step < request_.longest_step;
      if (gain >= upper_share && !is_short && with_slope(trial).value < infinity) return has_moved() ? step : 0;

      (is_short ? too_short : too_long) = step;
      if (too_short > 0) {
        step = too_long < infinity ? (too_short + too_long) / 2 : std::min(4 * step, request_.longest_step);
      } else {
        step *= trial.value < infinity && gain < upper_share ? std::clamp(0.5 / (1 - gain), 0.1, 0.5) : 0.5;
      }
    }
    return settle_for(too_short);
  }

  /// Keeps a step that decreases f enough and still slopes down, and one beyond an acceptable step, and closes in.
  double by_slopes(double curvature, bool strong) {
    Trial low = origin_;
    std::optional<Trial> high;
    double step = std::min(request_.first_step, request_.longest_step);
    double width = infinity;
    double width_before = infinity;
    for (int trials = 0; trials < most_trials; ++trials) {
      const Trial trial = with_slope(move_to(step));
      const bool decreases = share_gained(trial) >= request_.decrease && trial.value <= low.value + noise_;
      const bool is_flat =
          trial.slope >= curvature * origin_.slope && (!strong || trial.slope <= -curvature * origin_.slope);
      const bool is_blocked = trial.slope < 0 && step >= request_.longest_step;
      if (trial.value == -infinity || (decreases && (is_flat || is_blocked))) return step;

      const Trial before = low;
      (decreases && trial.slope < 0 ? low : high.emplace(trial)) = trial;
      if (!high) {
        const double guess = interpolate(before, low);
        step = std::min(std::clamp(guess > step ? guess : infinity, 1.5 * step, step * (trials < 8 ? 5 : 100)),
                        request_.longest_step);
        continue;
      }
      const double last_width = std::exchange(width_before, std::exchange(width, high->step - low.step));
      if (width <= 4 * epsilon * high->step) break;
      step = narrow(low, *high, width > 0.66 * last_width);
    }
    // Without flattening, a step counts only for a decrease that can be seen, or a slope that has halved.
    return low.value < origin_.value - noise_ || low.slope > origin_.slope / 2 ? settle_for(low.step) : 0;
  }

 private:
  Trial move_to(double step) {
    parallel_for(d_.size(), 1, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) to_.x[i] = from_.x[i] + step * d_[i];
    });
    evaluator_.box().project(to_.x);
    evaluator_.begin(to_);
    return {.step = step, .value = to_.value, .slope = std::numeric_limits<double>::quiet_NaN()};
  }

  /// A point whose gradient is not finite counts as outside the domain.
  Trial with_slope(Trial trial) {
    if (!std::isfinite(trial.value) || !std::isnan(trial.slope)) return trial;
    evaluator_.finish(to_);
    trial.slope = kernels::dot(to_.gradient, d_);
    if (!std::isfinite(trial.slope)) trial.value = infinity;
    return trial;
  }

  /// The decrease as a share of what the first slope promises: 1/2 at the minimum of a parabola.
  [[nodiscard]] double share_gained(const Trial& trial) const {
    if (std::abs(trial.value - origin_.value) <= noise_) return (origin_.slope + trial.slope) / (2 * origin_.slope);
    return (trial.value - origin_.value) / (trial.step * origin_.slope);
  }

  [[nodiscard]] double interpolate(const Trial& a, const Trial& b) const {
    if (std::abs(a.value - b.value) > 1000 * noise_)
      return cubic_minimizer(a.step, a.value, a.slope, b.step, b.value, b.slope);
    return b.slope > a.slope ? a.step + (b.step - a.step) * a.slope / (a.slope - b.slope)
                             : std::numeric_limits<double>::quiet_NaN();
  }

  [[nodiscard]] double narrow(const Trial& low, const Trial& high, bool is_slow) const {
    const double width = high.step - low.step;
    if (high.value == infinity) return low.step + width * (low.step > 0 ? 0.5 : 0.2);
    double guess = interpolate(low, high);
    if (high.value > low.value + 1000 * noise_) {
      // A cubic overrates the step when f has shot up, and a parabola underrates it (More and Thuente).
      const double parabola = low.step + width * low.slope / (2 * (low.slope - (high.value - low.value) / width));
      if (!(guess < parabola)) guess = std::isnan(guess) ? parabola : (guess + parabola) / 2;
    }
    if (is_slow || !(guess > low.step && guess < high.step)) return low.step + width / 2;
    return std::clamp(guess, low.step + 1e-3 * width, high.step - 1e-3 * width);
  }

  [[nodiscard]] bool has_moved() const { return !(to_.x == from_.x); }
  double settle_for(double step) {
    return step > 0 && with_slope(move_to(step)).value < infinity && has_moved() ? step : 0;
  }

  Evaluator& evaluator_;
  const Iterate& from_;
  ConstVectorView d_;
  Trial origin_;
  const SearchRequest& request_;
  Iterate& to_;
  double noise_;
};

}  // namespace

double cubic_minimizer(double a, double value_a, double slope_a, double b, double value_b, double slope_b) {
  const double bend = slope_a + slope_b - 3 * (value_b - value_a) / (b - a);
  const double scale = std::max({std::abs(bend), std::abs(slope_a), std::abs(slope_b)});
  const double root =
      std::copysign(scale * std::sqrt(std::pow(bend / scale, 2) - (slope_a / scale) * (slope_b / scale)), b - a);
  return a + (b - a) * (root + bend - slope_a) / (slope_b - slope_a + 2 * root);
}

double search_line(Evaluator& evaluator, const Iterate& from, ConstVectorView d, double slope,
                   const SearchRequest& request, Iterate& to) {
  constexpr double goldstein_share = 0.25;
  constexpr double exactly_flat = 1e-9;
  if (request.rule == LineSearch::exact && evaluator.objective().is_quadratic) {
    const double step = -slope / kernels::dot(d, evaluator.hessian_operator(from) * d);
    const SearchRequest closed_form{
        .rule = LineSearch::fixed, .first_step = step, .longest_step = request.longest_step};
    if (step > 0 && step < infinity) return Line(evaluator, from, d, slope, closed_form, to).fixed();
  }
  Line line(evaluator, from, d, slope, request, to);
  switch (request.rule) {
    case LineSearch::fixed: return line.fixed();
    case LineSearch::armijo: return line.by_values(request.decrease, {});
    case LineSearch::goldstein: return line.by_values(goldstein_share, 1 - goldstein_share);
    case LineSearch::exact: return line.by_slopes(exactly_flat, true);
    default: return line.by_slopes(request.curvature, request.rule != LineSearch::wolfe);
  }
}

}  // namespace orthant::smooth
