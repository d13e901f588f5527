// Proximal gradient, and Beck and Teboulle's acceleration of it. The momentum follows the changes of the step, so a
// backtracked step may grow again without losing the 1 / k^2 rate (Scheinberg, Goldfarb and Bai).
#include "core/kernels.hpp"
#include "nonsmooth/composite_run.hpp"

namespace orthant::nonsmooth {
namespace {

class ProximalGradient {
 public:
  ProximalGradient(CompositeRun& run, const CompositeOptions& options)
      : run_(run),
        options_(options),
        current_(run.size()),
        previous_(run.size()),
        ahead_(run.size()),
        next_(run.size()) {}

  Ending run() {
    if (options_.step_size) run_.step = *options_.step_size;
    if (!run_.start(current_)) return no_finite_start;
    if (const auto limit = run_.limit_reached()) return {*limit};
    for (Index done = 1;; ++done) {
      if (const auto failure = step()) return *failure;
      const bool restarts = options_.restart == Restart::fixed ? done % options_.restart_period == 0
                                                               : options_.restart == Restart::adaptive && turns_back();
      if (restarts || options_.method == CompositeMethod::proximal_gradient) weight_ = 0;
      std::swap(previous_, current_);
      std::swap(current_, next_);
      if (const auto ending = run_.arrive(current_)) return *ending;
    }
  }

 private:
  std::optional<Ending> step() {
    while (true) {
      const double ratio = weight_ > 0 ? last_step_ / run_.step : 0;
      const double next_weight = (1 + std::sqrt(1 + 4 * ratio * weight_ * weight_)) / 2;
      has_momentum_ = weight_ > 1;
      if (has_momentum_ && !look_ahead((weight_ - 1) / next_weight)) {
        weight_ = 0;
        continue;
      }
      const CompositeRun::Trial trial = run_.try_step(has_momentum_ ? ahead_ : current_, next_);
      if (options_.step_size && next_.value == infinity)
        return Ending{Status::non_finite, "the objective is no longer finite; step_size may be too long"};
      if (trial.is_acceptable || options_.step_size) {
        weight_ = next_weight;
        last_step_ = run_.step;
        run_.lengthen(trial);
        run_.step = options_.step_size.value_or(run_.step);
        return std::nullopt;
      }
      if (!run_.shorten(trial)) return no_step;
    }
  }

  /// The gradient of a quadratic follows from the last two, which saves half of the evaluations.
  bool look_ahead(double momentum) {
    const auto extend = [momentum](const Vector& now, const Vector& before, Vector& to) {
      for (Index j = 0; j < to.size(); ++j) to[j] = now[j] + momentum * (now[j] - before[j]);
    };
    extend(current_.x, previous_.x, ahead_.x);
    if (run_.f().objective().is_quadratic) {
      extend(current_.gradient, previous_.gradient, ahead_.gradient);
      ahead_.value = current_.value;  // of no use to the step's test
      return true;
    }
    run_.f().evaluate(ahead_);
    return std::isfinite(ahead_.value + kernels::norm_inf(ahead_.gradient));
  }

  [[nodiscard]] bool turns_back() const {
    double overlap = 0;
    for (Index j = 0; has_momentum_ && j < run_.size(); ++j)
      overlap += (ahead_.x[j] - next_.x[j]) * (next_.x[j] - current_.x[j]);
    return overlap > 0;
  }

  CompositeRun& run_;
  const CompositeOptions& options_;
  ProximalPoint current_;
  ProximalPoint previous_;
  ProximalPoint ahead_;
  ProximalPoint next_;
  double weight_ = 0;  // Beck and Teboulle's t
  double last_step_ = 0;
  bool has_momentum_ = false;
};

}  // namespace

Ending proximal_gradient(CompositeRun& run, const CompositeOptions& options) {
  return ProximalGradient(run, options).run();
}

}  // namespace orthant::nonsmooth
