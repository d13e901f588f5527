#include "smooth/descent.hpp"

#include <vector>

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "smooth/hessian.hpp"
#include "smooth/line_search.hpp"

namespace orthant::smooth {
namespace {

constexpr Ending unbounded{Status::dual_infeasible, "the objective falls without end"};

class Descent {
 public:
  Descent(Stepper& stepper, Evaluator& evaluator, const MinimizeOptions& options, Stopwatch clock,
          MinimizeReport& report)
      : stepper_(stepper),
        evaluator_(evaluator),
        options_(options),
        report_(report),
        point_(evaluator.size()),
        next_(evaluator.size()),
        loop_(Controls::from(options, 1e-8, stepper.sees_curvature() ? 2000 : 100000), clock) {}

  Vector run(ConstVectorView x0) {
    kernels::copy(x0, point_.x);
    evaluator_.box().project(point_.x);
    const Ending ending = loop_.run([this] { return iterate(); }, point_.x);
    if (best_ && ending.status != Status::converged && best_->value < point_.value) {
      point_ = std::move(*best_);
      report_.gradient_norm = evaluator_.box().projected_norm(point_.x, point_.gradient);
    }
    conclude(report_, ending, loop_);
    report_.objective = point_.value;
    report_.objective_history = Vector(values_);
    report_.gradient_history = Vector(gradients_);
    report_.step_history = Vector(steps_);
    report_.convergence_order = convergence_order(steps_);
    return std::move(point_.x);
  }

 private:
  Ending iterate() {
    report_.gradient_norm = infinity;
    evaluator_.evaluate(point_);
    if (!std::isfinite(point_.value) || find_non_finite(point_.gradient) >= 0) {
      return {Status::non_finite, "the objective or its gradient is not finite at the start"};
    }
    first_value_ = point_.value;
    first_length_ = kernels::norm_inf(point_.x);
    const double farthest = 1e50 * std::max(1.0, first_length_);
    for (bool is_start = true;; is_start = false) {
      const Assessment assessment = stepper_.assess(point_);
      const double measure = measure_progress(assessment);
      if (!is_start) loop_.record(measure, point_.x, point_.value);
      if (assessment.failure) return *assessment.failure;

      if (const std::optional<Ending> ending = step_or_end(assessment, measure)) return *ending;
      if (next_.value == -infinity) return unbounded;
      advance();
      if (point_.value < first_value_ && (point_.value < -1e300 || kernels::norm_inf(point_.x) > farthest))
        return unbounded;
      if (!stepper_.always_descends() &&
          kernels::norm_inf(point_.gradient) > 1e100 * std::max(first_gradient_, 1e-200)) {
        return {Status::stalled, "the steps diverge; take a smaller step_size or a larger lipschitz"};
      }
    }
  }

  /// Nothing if next_ is the point to go on from.
  std::optional<Ending> step_or_end(const Assessment& assessment, double measure) {
    constexpr int patience = 5;
    const bool meets_tolerance = measure <= loop_.tolerance();
    const bool is_constrained = assessment.gradient_norm.has_value();
    const bool is_idle = idle_steps_ >= patience && !options_.tolerance;
    if (is_idle) idle_steps_ = 0;
    if (!meets_tolerance || !(options_.tolerance || measure == 0 || has_settled(assessment))) {
      if (const auto limit = loop_.limit_reached()) return Ending{*limit};
      const bool rests = is_idle && (meets_tolerance || (!is_constrained && is_stationary_to_rounding()));
      const std::optional<Ending> failure = rests ? std::nullopt : stepper_.step(point_, next_);
      if (!rests && !failure) return std::nullopt;
      if (!is_constrained && !options_.tolerance && descends_in_own_units()) return std::nullopt;
      if (failure && !meets_tolerance && (is_constrained || !is_stationary_to_rounding())) return failure;
    }
    if (is_constrained && !assessment.decrement)
      return Ending{Status::converged,
                    "the Hessian is not positive definite along A x = b, so x may be a saddle point"};
    if (!leaves_saddle(assessment)) return Ending{Status::converged};
    if (const auto limit = loop_.limit_reached()) return Ending{*limit, "x is a saddle point, not a minimum"};
    return std::nullopt;
  }

  /// The gradient, or the decrement where there is one, as a share of what it was at first.
  double measure_progress(const Assessment& assessment) {
    const double norm = assessment.gradient_norm ? *assessment.gradient_norm
                                                 : evaluator_.box().projected_norm(point_.x, point_.gradient);
    report_.gradient_norm = norm;
    report_.newton_decrement = assessment.decrement;
    if (options_.record_history) {
      values_.push_back(point_.value);
      gradients_.push_back(norm);
    }
    if (first_gradient_ == 0) first_gradient_ = norm;
    const bool has_gained =
        norm < lowest_gradient_ || last_decrease_ > noise_in(point_.value) || !assessment.is_feasible;
    idle_steps_ = has_gained ? 0 : idle_steps_ + 1;
    lowest_gradient_ = std::min(lowest_gradient_, norm);
    if (!assessment.is_feasible) return 1;
    if (!assessment.decrement) return norm == 0 ? 0 : norm / first_gradient_;

    // The decrease so far is on the same scale, and still there if the first Hessians were indefinite.
    const double decrement = *assessment.decrement;
    largest_decrement_ = std::max({largest_decrement_, decrement, std::sqrt(std::abs(first_value_ - point_.value))});
    const bool is_at_rounding = assessment.newton_step <= 64 * epsilon * kernels::norm_inf(point_.x) &&
                                decrement * decrement <= epsilon * std::abs(point_.value);
    return decrement == 0 || is_at_rounding ? 0 : decrement / largest_decrement_;
  }

  /// From a start far out, the gradient can fall by the whole tolerance long before the minimum is near. So f has to
  /// be steady by its own size; or, since a minimum of 0 never allows that, x has to be.
  [[nodiscard]] bool has_settled(const Assessment& assessment) const {
    const double decrease = assessment.decrement ? std::pow(*assessment.decrement, 2) : last_decrease_;
    const double size = std::abs(point_.value);
    const bool has_slopes = !assessment.decrement && !assessment.gradient_norm;
    if (decrease <= 1e-11 * size) return !has_slopes || sensitivity().largest <= 1e-3 * size;
    if (decrease > 1e-22 * std::abs(first_value_ - point_.value)) return false;
    const double length = kernels::norm_inf(point_.x);
    if (length <= 1e-7 * first_length_) return true;
    return has_slopes ? size <= 1e-7 * sensitivity().total : assessment.newton_step <= 1e-7 * length;
  }

  struct Sensitivity {
    double largest = 0;
    double total = 0;
  };

  /// Of |slope times x| over the free variables: a measure that does not depend on their units.
  [[nodiscard]] Sensitivity sensitivity() const {
    Sensitivity found;
    for (Index i = 0; i < point_.x.size(); ++i) {
      if (evaluator_.box().holds(i, point_.x[i], point_.gradient[i])) continue;
      found.largest = std::max(found.largest, std::abs(point_.gradient[i] * point_.x[i]));
      found.total += std::abs(point_.gradient[i] * point_.x[i]);
    }
    return found;
  }

  /// A last resort where the variables' sizes differ hugely: steepest descent with each measured by its own size.
  bool descends_in_own_units() {
    const double largest = sensitivity().largest;
    if (!(largest > 1e-3 * std::abs(point_.value))) return false;
    Vector d(point_.x.size());
    for (Index i = 0; i < d.size(); ++i) {
      const double x = point_.x[i];
      d[i] = evaluator_.box().clamp(i, x - point_.gradient[i] * x / largest * x / 2) - x;
    }
    const double slope = kernels::dot(point_.gradient, d);
    const SearchRequest request{.rule = LineSearch::armijo, .first_step = 1, .longest_step = 1};
    return slope < 0 && search_line(evaluator_, point_, d, slope, request, next_) > 1e-6 &&
           next_.value < point_.value - 1e-6 * std::abs(point_.value);
  }

  /// Whether the gradient is no larger than its own change when x moves in its last digits. A start at the minimum
  /// ends here, since no share of its first gradient can be reached.
  bool is_stationary_to_rounding() {
    const double reach = evaluator_.has_gradient() ? 1e-12 : 1e-8;
    Random random(1);
    for (Index i = 0; i < point_.x.size(); ++i)
      next_.x[i] = point_.x[i] * (1 + std::copysign(reach, random.uniform(-1, 1)));
    evaluator_.box().project(next_.x);
    evaluator_.evaluate(next_);
    if (!std::isfinite(next_.value)) return false;
    kernels::axpy(-1, point_.gradient, next_.gradient);
    return report_.gradient_norm <= kernels::norm_inf(next_.gradient);
  }

  /// At a stationary point, looks for negative curvature and a lower point along it.
  bool leaves_saddle(const Assessment& assessment) {
    if (!stepper_.sees_curvature() || assessment.decrement || assessment.gradient_norm || point_.x.empty())
      return false;
    const auto [curvature, direction] = lowest_curvature(evaluator_.hessian_operator(point_));
    if (curvature >= 0) return false;
    double step = std::max(1.0, kernels::norm_inf(point_.x));
    for (int trials = 0; trials < 80 && -curvature * step * step > 8 * noise_in(point_.value);
         ++trials, step *= trials % 2 == 0 ? -0.25 : -1) {
      kernels::copy(point_.x, next_.x);
      kernels::axpy(step, direction, next_.x);
      evaluator_.evaluate(next_);
      if (next_.value < point_.value + curvature * step * step / 8 && find_non_finite(next_.gradient) < 0) return true;
    }
    return false;
  }

  void advance() {
    if (!stepper_.always_descends() && next_.value > point_.value && (!best_ || point_.value < best_->value)) {
      if (!best_) best_.emplace(point_.x.size());
      kernels::copy(point_.x, best_->x);
      kernels::copy(point_.gradient, best_->gradient);
      best_->value = point_.value;
    }
    last_decrease_ = std::abs(point_.value - next_.value);
    std::swap(point_, next_);
    if (!options_.record_history) return;
    kernels::axpy(-1, point_.x, next_.x);
    steps_.push_back(kernels::norm2(next_.x));
  }

  Stepper& stepper_;
  Evaluator& evaluator_;
  const MinimizeOptions& options_;
  MinimizeReport& report_;
  Iterate point_;
  Iterate next_;
  std::optional<Iterate> best_;
  IterationLoop loop_;

  double first_value_ = 0;
  double first_gradient_ = 0;
  double largest_decrement_ = 0;
  double last_decrease_ = infinity;
  double first_length_ = 0;
  double lowest_gradient_ = infinity;
  int idle_steps_ = 0;
  std::vector<double> values_;
  std::vector<double> gradients_;
  std::vector<double> steps_;
};

}  // namespace

Vector descend(Stepper& stepper, Evaluator& evaluator, ConstVectorView x0, const MinimizeOptions& options,
               Stopwatch clock, MinimizeReport& report) {
  return Descent(stepper, evaluator, options, clock, report).run(x0);
}

}  // namespace orthant::smooth
