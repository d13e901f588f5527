// The method of Powell, Hestenes and Rockafellar. L-BFGS-B minimises f + |excess|^2 penalty / 2 within the variables'
// bounds, where the excess is that of rows - y / penalty over the rows' bounds. Then y becomes -penalty times it.
#include "constrained/scaled_method.hpp"
#include "core/kernels.hpp"
#include "core/stall_detector.hpp"

namespace orthant::constrained {
namespace {

class AugmentedLagrangian : ScaledMethod {
 public:
  AugmentedLagrangian(Run& run, Point start)
      : ScaledMethod(run, std::move(start)), y_(m_), multipliers_(n_ + m_), gradient_(n_) {
    // The penalty starts at ten times the weight of the objective (Birgin and Martinez).
    double squares = 0;
    for (Index i = 0; i < m_; ++i) squares += std::pow(scales_.rows[i] * problem_.violation(at_, i), 2);
    const double change = scales_.objective * kernels::norm2(at_.gradient) * (1 + kernels::norm2(at_.x));
    penalty_ = std::clamp(10 * std::max(1.0, change) / std::max(1.0, squares), 1e-2, 1e3) / scales_.objective;
  }

  Ending run() {
    double last_shift = infinity;
    constexpr int patience = 13;  // rounds, which cover the penalty's whole range
    StallDetector progress(patience, notable_progress);
    for (int round = 0;; ++round) {
      if (!evaluate_here())
        return {Status::non_finite,
                "a function or its derivative is no longer finite; add bounds that keep x inside the domain"};
      if (const auto ending = run_.arrive(at_, multipliers_, round == 0)) return *ending;
      const KktResiduals residuals = run_.last();
      progress.observe(residuals.worst());
      if (progress.has_stalled())
        return {Status::stalled, "a higher penalty no longer helps; rescale the variables, or take another method"};
      if (round > 0) {
        double shift = 0;
        for (Index i = 0; i < m_; ++i)
          shift = std::max(shift, scales_.rows[i] * std::abs(row_multiplier(i) - y_[i]) / weight(i));
        kernels::copy(multipliers_.segment(n_, m_), y_);
        const bool needs_more = std::max(residuals.feasibility, residuals.complementarity) > run_.tolerance();
        if (shift > std::exchange(last_shift, shift) / 4 && needs_more) penalty_ *= 10;
      }
      minimize_inner(round == 0 ? 1e-3 : std::clamp(0.1 * residuals.feasibility, 0.1 * run_.tolerance(), 1e-3));
    }
  }

 private:
  [[nodiscard]] double weight(Index i) const { return penalty_ * scales_.rows[i] * scales_.rows[i]; }
  [[nodiscard]] double row_multiplier(Index i) const { return multipliers_[n_ + i]; }

  /// Sets the value, the gradient and the multipliers that it implies.
  bool evaluate_here() {
    if (!problem_.evaluate_fully(at_)) return false;
    value_ = at_.value;
    for (Index i = 0; i < m_; ++i) {
      const double shifted = at_.rows[i] - y_[i] / weight(i);
      const double allowed = limits_.clamp(n_ + i, shifted);
      multipliers_[n_ + i] = allowed == shifted ? 0 : y_[i] - weight(i) * (at_.rows[i] - allowed);
      value_ += (row_multiplier(i) - y_[i]) * (row_multiplier(i) + y_[i]) / (2 * weight(i));
    }
    lagrangian_gradient(at_, 1, multipliers_.segment(n_, m_), gradient_);
    for (Index j = 0; j < n_; ++j)
      multipliers_[j] = at_.x[j] == limits_.pressed_bound(j, gradient_[j]) ? gradient_[j] : 0;
    return true;
  }

  /// Until the Lagrangian is this stationary, by the measure that the status uses.
  void minimize_inner(double stationarity) {
    constexpr Index most_inner_iterations = 5000;
    Vector start = at_.x;
    const Objective inner{.value_and_gradient = [&](ConstVectorView x, VectorView gradient) {
      kernels::copy(x, at_.x);
      if (!evaluate_here()) return infinity;
      kernels::copy(gradient_, gradient);
      return value_;
    }};
    const double far = 100 * (1 + kernels::norm_inf(start));
    bool has_run_off = false;
    // L-BFGS may need some multiple of n steps to gain anything in an ill-conditioned problem.
    StallDetector inner_progress(static_cast<int>(std::min(100 + 10 * n_, most_inner_iterations)), notable_progress);
    const Monitor watch = [&](const Progress& progress) {
      if (!std::equal(at_.x.begin(), at_.x.end(), progress.x.begin(), progress.x.end())) return Action::proceed;
      const KktResiduals residuals = run_.judge(at_, multipliers_);
      has_run_off = kernels::norm_inf(at_.x) > far && residuals.feasibility > 1;
      inner_progress.observe(residuals.stationarity);
      const bool is_stuck = inner_progress.has_stalled();
      const bool is_done =
          residuals.stationarity <= stationarity || is_stuck || has_run_off || run_.loop().limit_reached();
      return is_done ? Action::stop : Action::proceed;
    };
    const Minimum found = minimize(inner, start,
                                   {.method = MinimizeMethod::lbfgsb,
                                    .tolerance = 0,
                                    .max_iterations = most_inner_iterations,
                                    .monitor = run_.loop().for_inner_method(watch),
                                    .lower = limits_.lower.segment(0, n_),
                                    .upper = limits_.upper.segment(0, n_)});
    if (found.report.status == Status::callback_failed) detail::throw_error(ErrorCode::callback, "a callback failed");
    // With too light a penalty the function may have no minimum.
    has_run_off = has_run_off || (m_ > 0 && found.report.objective < -1e20);
    at_.x = has_run_off ? start : found.x;
    if (has_run_off) penalty_ *= 10;
  }

  double penalty_ = 1;
  double value_ = 0;
  Vector y_;
  Vector multipliers_;
  Vector gradient_;
};

}  // namespace

Ending augmented_lagrangian(Run& run, ConstVectorView x) {
  std::optional<Point> start = run.problem.start_at(x);
  return start ? AugmentedLagrangian(run, std::move(*start)).run() : no_finite_start;
}

}  // namespace orthant::constrained
