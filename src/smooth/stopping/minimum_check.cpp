#include "smooth/stopping/minimum_check.hpp"

#include "core/random.hpp"
#include "smooth/line_search.hpp"

namespace orthant::smooth {
namespace {

/// Checks in a row that have to find neither a lower f nor half the error, before rounding is taken to be the cause.
constexpr int fruitless_checks = 3;

class BoxNeighbourhood final : public stopping::Neighbourhood {
 public:
  BoxNeighbourhood(Evaluator& evaluator, const Iterate& point, const Assessment& assessment, Iterate& scratch)
      : evaluator_(evaluator), scratch_(scratch) {
    x = point.x;
    start = evaluator.start();
    gradient = point.gradient;
    residual = assessment.lagrangian_gradient.value_or(gradient);
    has_exact_gradient = evaluator.has_gradient();
    value = point.value;
    is_plain_gradient = true;
    knows_tangents = !assessment.lagrangian_gradient;
    if (!evaluator.box().is_bounded()) return;
    projected_ = point.gradient;
    keep_tangent(projected_);
    residual = projected_;
  }

  VectorView probe() override { return scratch_.x; }

  ConstVectorView gradient_at_probe() override {
    evaluator_.box().project(scratch_.x);
    evaluator_.evaluate(scratch_);
    return std::isfinite(scratch_.value) ? scratch_.gradient : ConstVectorView();
  }

  void keep_tangent(VectorView v) override {
    const Box& box = evaluator_.box();
    for (Index j = 0; j < v.size() && box.is_bounded(); ++j) v[j] = box.holds(j, x[j], gradient[j]) ? 0 : v[j];
  }

  bool stays_held(VectorView predicted) override {
    const Box& box = evaluator_.box();
    for (Index j = 0; j < x.size() && box.is_bounded(); ++j) {
      if (gradient[j] != 0 && box.holds(j, x[j], gradient[j]) && !box.holds(j, x[j], predicted[j])) return false;
    }
    return true;
  }

 private:
  Evaluator& evaluator_;
  Iterate& scratch_;
  Vector projected_;
};

}  // namespace

MinimumCheck::MinimumCheck(Evaluator& evaluator, double tolerance, Iterate& scratch)
    : evaluator_(evaluator),
      accuracy_(stopping::accuracy_for(std::max(tolerance, epsilon))),
      scratch_(scratch),
      progress_(fruitless_checks, 0.5),
      stragglers_(fruitless_checks, 0.5) {}

bool MinimumCheck::is_due(double gradient_norm, const Assessment& assessment) const {
  return schedule_.is_due(evaluator_.gradient_count(), gradient_norm) || !assessment.newton_step.empty();
}

MinimumCheck::Verdict MinimumCheck::examine(const Iterate& point, const Assessment& assessment, bool may_correct) {
  return judge(point, assessment, may_correct ? Remedy::if_slow : Remedy::none);
}

MinimumCheck::Verdict MinimumCheck::examine_dead_end(const Iterate& point, const Assessment& assessment) {
  return assessment.is_feasible ? judge(point, assessment, Remedy::always) : Verdict::not_yet;
}

MinimumCheck::Verdict MinimumCheck::judge(const Iterate& point, const Assessment& assessment, Remedy remedy) {
  BoxNeighbourhood near(evaluator_, point, assessment, scratch_);
  const double norm = kernels::norm_inf(near.residual);
  if (norm == 0) return Verdict::minimum;
  const Index evaluations = evaluator_.gradient_count();
  stopping::Distance distance(near, accuracy_, evaluations);
  double x_error = distance.forward_error(assessment.newton_step);
  if (!assessment.decrement) x_error = std::max(x_error, distance.backward_error());
  const double f_error = distance.gain() / std::abs(point.value);
  const double error = std::max(x_error, std::min(x_error / accuracy_, std::sqrt(f_error)));
  if (error <= accuracy_) return Verdict::minimum;

  schedule_.record(evaluations, evaluator_.gradient_count(), norm, error / accuracy_);
  const double fall = std::exchange(last_value_, point.value) - point.value;
  const bool is_value_lost = std::abs(point.value) <= epsilon * distance.magnitude();  // in the rounding of its terms
  progress_.observe(error, fall > noise_in(point.value) && !(is_value_lost && x_error <= accuracy_));
  // The gain is the square of the distance, so this asks the method to have halved that.
  const bool is_slow = distance.gain() > std::exchange(last_gain_, distance.gain()) / 4;
  if (remedy == Remedy::none || (remedy == Remedy::if_slow && !is_slow && !progress_.has_stalled()))
    return Verdict::not_yet;
  const bool has_own_step = !assessment.newton_step.empty();
  if (!progress_.has_stalled()) {
    if (has_own_step && remedy != Remedy::always) return Verdict::not_yet;
    if (!assessment.lagrangian_gradient && correct(point, distance.step())) return Verdict::corrected;
  }
  // The rounding errors of steep variables can spoil that step, and hide what the others still have to gain.
  if (!assessment.lagrangian_gradient && !stragglers_.has_stalled() && correct(point, distance.step_for_stragglers())) {
    stragglers_.observe(distance.backward_error(), scratch_.value < point.value - noise_in(point.value));
    return Verdict::corrected;
  }
  // Nothing lower can be found. That is a minimum, if the model promises little, or f is lost in its own rounding.
  const bool is_consistent = f_error <= accuracy_ || (is_value_lost && distance.backward_error() <= accuracy_);
  return is_consistent ? Verdict::minimum : Verdict::not_yet;
}

bool MinimumCheck::correct(const Iterate& point, ConstVectorView step) {
  Vector direction(step);
  const Box& box = evaluator_.box();
  for (Index j = 0; j < direction.size() && box.is_bounded(); ++j)
    direction[j] = box.clamp(j, point.x[j] + step[j]) - point.x[j];
  const double slope = kernels::dot(point.gradient, direction);
  // The estimate falls short where curvature is too faint to resolve, so the search is an accurate one.
  const SearchRequest request{.rule = LineSearch::strong_wolfe,
                              .first_step = 1,
                              .curvature = 0.1,
                              .longest_step = box.longest_step(point.x, direction)};
  return slope < 0 && search_line(evaluator_, point, direction, slope, request, scratch_) > 0;
}

bool MinimumCheck::is_gradient_at_rounding(const Iterate& point, const Assessment& assessment) {
  // Some thousands of rounding errors, as a long sum has; in a gradient from differences they count for more.
  const double reach = evaluator_.has_gradient() ? 1e-12 : 1e-8;
  if (assessment.lagrangian_gradient) return false;
  Random random(1);
  for (Index j = 0; j < point.x.size(); ++j)
    scratch_.x[j] = point.x[j] * (1 + std::copysign(reach, random.uniform(-1, 1)));
  evaluator_.box().project(scratch_.x);
  evaluator_.evaluate(scratch_);
  if (!std::isfinite(scratch_.value)) return false;
  kernels::axpy(-1, point.gradient, scratch_.gradient);
  return evaluator_.box().projected_norm(point.x, point.gradient) <= kernels::norm_inf(scratch_.gradient);
}

}  // namespace orthant::smooth
