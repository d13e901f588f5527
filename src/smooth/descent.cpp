#include "smooth/descent.hpp"

#include <vector>

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/stall_detector.hpp"
#include "smooth/hessian.hpp"
#include "smooth/line_search.hpp"
#include "smooth/stopping/backtrack.hpp"
#include "smooth/stopping/minimum_check.hpp"
#include "smooth/stopping/runaway.hpp"

namespace orthant::smooth {
namespace {

constexpr double default_tolerance = 1e-8;

/// Nothing bounds a variable's unit here, so only growth far beyond any physical ratio proves that there is no minimum.
constexpr double unbounded_growth = 1e50;
constexpr double lowest_value = -1e300;
/// The growth of the gradient at which steps of a fixed length have clearly diverged, well before an overflow.
constexpr double divergent_growth = 1e100;

/// Enough steps without any gain to rule out the ordinary ups and downs of a gradient.
constexpr int idle_steps = 5;

constexpr Ending unbounded{Status::dual_infeasible,
                           "the objective falls without end; look for a missing bound or a wrong sign"};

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
        loop_(Controls::from(options, default_tolerance, stepper.sees_curvature() ? 2000 : 100000), clock),
        check_(evaluator, loop_.tolerance(), next_) {}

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
    if (!std::isfinite(point_.value) || find_non_finite(point_.gradient) >= 0)
      return {Status::non_finite, "the objective or its gradient is not finite at the start; start inside its domain"};
    first_value_ = point_.value;
    stopping::RunawayDetector runaway;
    runaway.begin(point_.x, point_.value);
    for (bool is_start = true;; is_start = false) {
      const Assessment assessment = stepper_.assess(point_);
      const double measure = measure_progress(assessment);
      if (!is_start) loop_.record(measure, point_.x, point_.value);
      if (assessment.failure) return *assessment.failure;

      if (const std::optional<Ending> ending = step_or_end(assessment, measure <= loop_.tolerance())) return *ending;
      if (next_.value == -infinity) return unbounded;
      advance();
      if (point_.value < std::min(first_value_, lowest_value) ||
          runaway.has_run_away(point_.x, point_.value, unbounded_growth))
        return unbounded;
      if (!stepper_.always_descends() && kernels::norm_inf(point_.gradient) / divergent_growth > first_gradient_)
        return {Status::stalled, "the steps diverge; take a smaller step_size or a larger lipschitz"};
    }
  }

  /// Nothing if next_ is the point to go on from.
  std::optional<Ending> step_or_end(const Assessment& assessment, bool meets_tolerance) {
    using enum MinimumCheck::Verdict;
    const std::optional<Status> limit = loop_.limit_reached();
    // A start at the minimum can reach no share of its first gradient, and shows itself by idling.
    const bool is_idle = progress_.has_stalled() && (meets_tolerance || loop_.tolerance() >= default_tolerance);
    if (is_idle) progress_.forgive();
    const bool is_candidate = meets_tolerance || (is_idle && check_.is_gradient_at_rounding(point_, assessment));
    if (is_candidate && (is_idle || limit || check_.is_due(report_.gradient_norm, assessment))) {
      const MinimumCheck::Verdict verdict = check_.examine(point_, assessment, !limit);
      if (verdict == minimum) return conclude_at_minimum(assessment);
      if (verdict == corrected) return go_on_from_correction();
    }
    if (limit) return Ending{*limit};

    const std::optional<Ending> failure = stepper_.step(point_, next_);
    if (!failure) return std::nullopt;
    const bool is_small = meets_tolerance || check_.is_gradient_at_rounding(point_, assessment);
    const MinimumCheck::Verdict verdict = check_.examine_dead_end(point_, assessment);
    if (verdict == corrected) return go_on_from_correction();
    return verdict == minimum && is_small ? conclude_at_minimum(assessment) : failure;
  }

  std::optional<Ending> go_on_from_correction() {
    stepper_.restart();
    return std::nullopt;
  }

  std::optional<Ending> conclude_at_minimum(const Assessment& assessment) {
    // The one method for bounds does not use a Hessian, which the caller has not given in vain.
    const Objective& objective = evaluator_.objective();
    const bool has_spare_hessian = evaluator_.box().is_bounded() && (objective.hessian || objective.hessian_product);
    if (assessment.decrement || !(stepper_.sees_curvature() || has_spare_hessian)) return Ending{Status::converged};
    if (assessment.lagrangian_gradient)
      return Ending{Status::converged,
                    "the Hessian is not positive definite along A x = b, so x may be a saddle point"};
    if (!leaves_saddle()) return Ending{Status::converged};
    if (const auto limit = loop_.limit_reached())
      return Ending{*limit, "x is a saddle point, not a minimum; raise the limit to go on"};
    return go_on_from_correction();
  }

  /// What `tolerance` bounds: the gradient, or the decrement where there is one, as a share of what it was at first.
  double measure_progress(const Assessment& assessment) {
    const double norm = assessment.lagrangian_gradient ? kernels::norm_inf(*assessment.lagrangian_gradient)
                                                       : evaluator_.box().projected_norm(point_.x, point_.gradient);
    report_.gradient_norm = norm;
    report_.newton_decrement = assessment.decrement;
    if (options_.record_history) {
      values_.push_back(point_.value);
      gradients_.push_back(norm);
    }
    if (first_gradient_ == 0) first_gradient_ = norm;
    progress_.observe(norm, last_change_ > noise_in(point_.value) || !assessment.is_feasible);
    if (!assessment.is_feasible) return 1;
    if (!assessment.decrement) return norm == 0 ? 0 : norm / first_gradient_;

    // The decrease so far is on the same scale, and still there if the first Hessians were indefinite.
    const double decrement = *assessment.decrement;
    largest_decrement_ = std::max({largest_decrement_, decrement, std::sqrt(std::abs(first_value_ - point_.value))});
    constexpr double last_digits = 64 * epsilon;
    const bool is_at_rounding = decrement * decrement <= epsilon * std::abs(point_.value) &&
                                kernels::norm_inf(assessment.newton_step) <= last_digits * kernels::norm_inf(point_.x);
    return decrement == 0 || is_at_rounding ? 0 : decrement / largest_decrement_;
  }

  /// At a stationary point, looks for negative curvature and a lower point along it.
  bool leaves_saddle() {
    if (point_.x.empty()) return false;
    const Box& box = evaluator_.box();
    Vector is_free(point_.x.size());
    for (Index j = 0; j < is_free.size(); ++j)
      is_free[j] = point_.gradient[j] != 0 && box.holds(j, point_.x[j], point_.gradient[j]) ? 0 : 1;
    const LinearOperator H = evaluator_.hessian_operator(point_);
    const LinearOperator on_free_variables(H.rows(), H.cols(), [&](ConstVectorView v, VectorView product) {
      Vector free_part(v);
      kernels::multiply(is_free, free_part, free_part);
      H.apply(free_part, product);
      kernels::multiply(is_free, product, product);
    });
    const Curvature lowest = lowest_curvature(box.is_bounded() ? on_free_variables : H);
    const auto change_at = [&](double length) {
      kernels::copy(point_.x, next_.x);
      kernels::axpy(length, lowest.direction, next_.x);
      box.project(next_.x);
      evaluator_.evaluate(next_);
      return next_.value < infinity && find_non_finite(next_.gradient) < 0 ? next_.value - point_.value : infinity;
    };
    return stopping::descend_by_curvature(lowest.value, std::max(1.0, kernels::norm_inf(point_.x)),
                                          noise_in(point_.value), change_at);
  }

  void advance() {
    if (!stepper_.always_descends() && next_.value > point_.value && (!best_ || point_.value < best_->value)) {
      if (!best_) best_.emplace(point_.x.size());
      kernels::copy(point_.x, best_->x);
      kernels::copy(point_.gradient, best_->gradient);
      best_->value = point_.value;
    }
    last_change_ = std::abs(point_.value - next_.value);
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
  MinimumCheck check_;
  StallDetector progress_{idle_steps, 1};

  double first_value_ = 0;
  double first_gradient_ = 0;
  double largest_decrement_ = 0;
  double last_change_ = infinity;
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
