#include "models/penalized/line_search.hpp"

#include <array>

#include "core/kernels.hpp"
#include "smooth/stopping/backtrack.hpp"

namespace orthant::models {
namespace {

/// Over the rows with a weight: the least margin, and how far a step raises one at the least and at the most.
struct Margins {
  double least = 0;
  double least_rise = 0;
  double most_rise = 0;
};

Margins margins_towards(const State& state, ConstVectorView linear, double intercept_change) {
  Margins own{.least = infinity, .least_rise = infinity};
  for (Index i = 0; i < linear.size(); ++i) {
    if (state.task.weights[i] == 0) continue;
    const double rise = state.loss.target()[i] * (linear[i] - state.linear[i] + intercept_change);
    own.least = std::min(own.least, state.loss.target()[i] * (state.linear[i] + state.intercept));
    own.least_rise = std::min(own.least_rise, rise);
    own.most_rise = std::max(own.most_rise, rise);
  }
  const Team team = state.task.team;
  return {team.min(own.least), team.min(own.least_rise), team.max(own.most_rise)};
}

/// The end of a step from the state's point.
struct Trial {
  Vector w;
  Vector linear;
  double intercept_change = 0;
  double loss = 0;

  /// Makes the step `factor` times as long, and returns the objective there.
  double stretch(State& state, double factor) {
    if (factor != 1) {
      kernels::axpby(1 - factor, state.w, factor, w);
      kernels::axpby(1 - factor, state.linear, factor, linear);
      intercept_change *= factor;
    }
    loss = state.loss.evaluate(linear, state.intercept + intercept_change);
    return loss + state.penalty(w);
  }
};

/// What Newton's method along the line would add to the step, as a share of it. There is no l1 penalty.
double shortfall(const State& state, const Trial& trial) {
  const ConstVectorView residuals = state.loss.residuals();
  const ConstVectorView curvatures = state.loss.curvatures();
  double fall = 0;
  double bend = 0;
#pragma omp simd reduction(+ : fall, bend)
  for (Index i = 0; i < residuals.size(); ++i) {
    const double change = trial.linear[i] - state.linear[i] + trial.intercept_change;
    fall += residuals[i] * change;
    bend += curvatures[i] * change * change;
  }
  std::array sums{fall, bend};
  state.task.team.add_up(sums);
  for (Index j = 0; j < trial.w.size(); ++j) {
    const double change = trial.w[j] - state.w[j];
    sums[0] -= state.l2[j] * trial.w[j] * change;
    sums[1] += state.l2[j] * change * change;
  }
  return sums[0] / sums[1];
}

/// The logistic loss flattens as the margins grow, so the first Newton steps fall short. Going on along the same line
/// takes no pass over X.
void lengthen(State& state, Trial& trial, double objective) {
  for (int tries = 0; tries < 4; ++tries) {
    const double share = shortfall(state, trial);
    if (!(share > 0.1)) return;
    const double factor = 1 + std::min(share, 1.0);
    if (const double longer = trial.stretch(state, factor); longer < objective) {
      objective = longer;
    } else {
      trial.stretch(state, 1 / factor);
      return;
    }
  }
}

}  // namespace

// Armijo's rule. Without a penalty, a step that lowers no row's margin and raises some can go on for ever.
SearchOutcome search_towards(State& state, ConstIndexView columns, Vector goal, double intercept_change) {
  const double objective = state.loss_value + state.penalty(state.w);
  double promised = state.penalty(goal) - state.penalty(state.w);
  for (const Index j : columns) promised -= state.correlations[j] * (goal[j] - state.w[j]);
  Trial trial{
      .w = std::move(goal), .linear = Vector::uninitialized(state.linear.size()), .intercept_change = intercept_change};
  state.task.X.multiply(trial.w, trial.linear);
  const Margins margins = state.is_penalized ? Margins{} : margins_towards(state, trial.linear, intercept_change);
  if (margins.least > 1e-9) return {.is_separable = true};
  double length = 1;
  double value = 0;
  const auto change_at = [&](double next) {
    value = trial.stretch(state, next / std::exchange(length, next));
    return value - objective;
  };
  const stopping::ArmijoRule rule{.slope = std::min(promised, 0.0), .allowance = 64 * epsilon * objective};
  const stopping::Backtracked found = stopping::backtrack(rule, change_at, [] { return true; });
  if (!found) {
    state.refresh();
    return {.length = 0};
  }
  if (found.length == 1 && state.is_penalized && !state.has_l1 && value < (1 - 1e-6) * objective)
    lengthen(state, trial, value);
  state.w = std::move(trial.w);
  state.linear = std::move(trial.linear);
  state.intercept += trial.intercept_change;
  state.loss_value = trial.loss;
  state.settle_intercept();
  return {.length = found.length,
          .is_separable = margins.most_rise > 0.5 && margins.least_rise > -1e-6 * margins.most_rise};
}

}  // namespace orthant::models
