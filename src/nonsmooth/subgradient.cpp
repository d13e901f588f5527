// The projected subgradient method. It is no descent method and has no test of its own, so it runs to its limit
// unless it meets a zero subgradient or the optimum that it was told.
#include "core/kernels.hpp"
#include "nonsmooth/convex_run.hpp"

namespace orthant::nonsmooth {
namespace {

/// The level lies `depth` below a record. A fall of half the depth sets a new record; a long path without one shows
/// that the level is below the optimum, and halves the depth.
class TargetLevel {
 public:
  TargetLevel(double value, double depth, double longest_path)
      : record_(value), depth_(depth), longest_path_(longest_path) {}

  double after(double best, double last_length) {
    path_ += last_length;
    const bool has_fallen = best <= record_ - depth_ / 2;
    if (has_fallen || path_ > longest_path_) {
      depth_ *= has_fallen ? 1.2 : 0.5;
      if (!has_fallen) longest_path_ *= 0.8;
      record_ = best;
      path_ = 0;
    }
    return record_ - depth_;
  }

 private:
  double record_;
  double depth_;
  double longest_path_;
  double path_ = 0;
};

}  // namespace

Ending subgradient_method(ConvexRun& run) {
  const ConvexOptions& options = run.options();
  const StepRule usual = options.optimum ? StepRule::polyak : StepRule::target_level;
  const StepRule rule = options.step_rule == StepRule::automatic ? usual : options.step_rule;
  smooth::Iterate point(run.size());
  if (const auto failure = run.start(point)) return *failure;
  TargetLevel target(point.value, run.first_length() * kernels::norm2(point.gradient), 10 * run.first_length());
  Vector direction(run.size());
  double length = 0;
  for (double k = 1;; ++k) {
    if (const auto ending = run.ending()) return *ending;
    const double against = -kernels::dot(direction, point.gradient);
    const double kept = against > 0 ? options.deflection * against / kernels::dot(direction, direction) : 0;
    kernels::axpby(1, point.gradient, kept, direction);
    if (kernels::norm2(direction) < 1e-3 * kernels::norm2(point.gradient)) kernels::copy(point.gradient, direction);
    const double norm = kernels::norm2(direction);
    if (rule == StepRule::diminishing) {
      length = run.first_length() / std::sqrt(k);
    } else {
      const double level =
          rule == StepRule::polyak ? options.optimum.value_or(0) : target.after(run.best().report.objective, length);
      length = (point.value - level) / norm;
    }
    kernels::axpy(-length / norm, direction, point.x);
    if (!std::isfinite(length) || !run.project(point.x) || !run.evaluate(point)) return left_domain;
    run.count_iteration();
  }
}

}  // namespace orthant::nonsmooth
