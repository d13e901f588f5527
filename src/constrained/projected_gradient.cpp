// Projected gradient with Barzilai and Borwein's step. That step works by rising now and then, so the search compares
// with the highest of the last values (Birgin, Martinez and Raydan).
#include "constrained/run.hpp"
#include "constrained/set_methods.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/composite_check.hpp"
#include "smooth/line_search.hpp"
#include "smooth/stopping/backtrack.hpp"
#include "smooth/stopping/runaway.hpp"

namespace orthant::constrained {
namespace {

bool is_finite(const smooth::Iterate& point) {
  return std::isfinite(point.value) && find_non_finite(point.gradient) < 0;
}

class ProjectedGradient {
 public:
  ProjectedGradient(smooth::Evaluator& f, const ProximalOperator& set, ConstVectorView x0, double tolerance)
      : f_(f),
        set_(set),
        tolerance_(tolerance),
        check_(f, set.model(), tolerance),
        at_(x0.size()),
        other_(x0.size()),
        goal_(x0.size()),
        direction_(x0.size()),
        slopes_(x0.size()) {}

  Ending run(ConstVectorView x0, SetJudge judge) {
    if (!start(x0)) return no_finite_start;
    std::array<double, 10> recent{};
    recent.fill(at_.value);
    runaway_.begin(at_.x, at_.value);
    for (std::size_t k = 0;; ++k) {
      if (const auto ending = judge({at_, aim(), {}, k == 0})) return *ending;
      if (runaway_.has_run_away(at_.x, at_.value)) return stopping::runs_away;
      if (!search(*std::max_element(recent.begin(), recent.end()))) return no_progress;
      choose_step();
      std::swap(at_, other_);
      recent[k % recent.size()] = at_.value;
    }
  }

 private:
  bool start(ConstVectorView x0) {
    set_.apply(x0, 1, at_.x);
    if (find_non_finite(at_.x) >= 0) return false;
    f_.evaluate(at_);
    if (!is_finite(at_) && nonsmooth::move_off_edge(set_.model(), at_.x)) f_.evaluate(at_);
    first_slope_ = kernels::norm_inf(at_.gradient);
    step_ = first_slope_ > 0 ? (1 + kernels::norm_inf(at_.x)) / first_slope_ : 1;
    return is_finite(at_);
  }

  /// Sets the goal and the direction, and returns the stationarity. A step too short to move x is lengthened.
  double aim() {
    for (int tries = 0;; ++tries, step_ *= 1e4) {
      kernels::copy(at_.x, goal_);
      kernels::axpy(-step_, at_.gradient, goal_);
      set_.apply(goal_, 1, goal_);
      kernels::subtract(goal_, at_.x, direction_);
      const double measure = stationarity();
      if (measure <= tolerance_ || tries == 10 || kernels::norm_inf(direction_) > 0) return measure;
    }
  }

  double stationarity() {
    // A step so long that it crosses the set would make any gradient look small.
    const double slope = kernels::norm_inf(at_.gradient);
    const double left = kernels::norm_inf(direction_);
    size_ = kernels::norm_inf(at_.x) + left;
    const double trusted = std::min(step_, size_ / slope);
    const double change = curvature_ * size_;
    const double scale = slope + std::min(change + 1e-10 * first_slope_, first_slope_) + 1e-6 * change;
    const double whole = left == 0 ? 0 : left / trusted / scale;
    if (!(whole <= tolerance_)) return whole;
    for (Index j = 0; j < slopes_.size(); ++j) {
      const bool is_lost_in_rounding = step_ * std::abs(at_.gradient[j]) < 4 * epsilon * std::abs(at_.x[j]);
      slopes_[j] = direction_[j] != 0 ? -direction_[j] / step_ : (is_lost_in_rounding ? at_.gradient[j] : 0);
    }
    if (runaway_.is_still_falling(at_.x, at_.value, slopes_)) return 1;
    if (tolerance_ == 0) return kernels::norm_inf(slopes_) / (scale + std::numeric_limits<double>::min());
    return std::max(whole, check_.measure(at_, slopes_, step_));
  }

  bool search(double highest) {
    if (!(kernels::norm_inf(direction_) > 0)) return false;
    const double slope = std::min(kernels::dot(at_.gradient, direction_), 0.0);
    const auto change_at = [&](double length) {
      for (Index j = 0; j < goal_.size(); ++j) other_.x[j] = length == 1 ? goal_[j] : at_.x[j] + length * direction_[j];
      f_.box().project(other_.x);
      f_.begin(other_);
      return other_.value - at_.value;
    };
    const auto has_gradient = [&] {
      f_.finish(other_);
      return is_finite(other_);
    };
    const stopping::ArmijoRule rule{
        .slope = slope, .allowance = highest - at_.value + smooth::noise_in(at_.value), .shortest = epsilon};
    return static_cast<bool>(stopping::backtrack(rule, change_at, has_gradient));
  }

  void choose_step() {
    kernels::subtract(other_.x, at_.x, direction_);
    kernels::subtract(other_.gradient, at_.gradient, goal_);
    const double bend = kernels::dot(direction_, goal_) / kernels::dot(direction_, direction_);
    curvature_ = bend > 0 ? bend : 0;
    const double longest = 1e6 * (size_ + kernels::norm_inf(direction_)) / kernels::norm_inf(at_.gradient);
    // A projection that couples the variables would lose x in the rounding errors of a longer step.
    const bool is_exact = bend > 0 && set_.model().apply_to_block;
    step_ = is_exact ? 1 / bend : std::min(bend > 0 ? 1 / bend : 10 * step_, longest);
  }

  smooth::Evaluator& f_;
  const ProximalOperator& set_;
  double tolerance_;
  nonsmooth::CompositeCheck check_;
  stopping::RunawayDetector runaway_;
  smooth::Iterate at_;
  smooth::Iterate other_;  // the last iterate, and during a search the next
  Vector goal_;
  Vector direction_;
  Vector slopes_;  // the projected gradient
  double step_ = 1;
  double size_ = 0;
  double curvature_ = 0;
  double first_slope_ = 0;
};

}  // namespace

Ending projected_gradient(smooth::Evaluator& f, const ProximalOperator& set, ConstVectorView x0, double tolerance,
                          SetJudge judge) {
  return ProjectedGradient(f, set, x0, tolerance).run(x0, judge);
}

}  // namespace orthant::constrained
