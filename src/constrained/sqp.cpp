// Sequential quadratic programming with a line search on the l1 penalty function (Han; Powell). An inconsistent
// subproblem is solved in its elastic form (Gill, Murray and Saunders). A full step that the curvature of the
// constraints spoils gets a second-order correction, which averts the Maratos effect (Fletcher).
#include "constrained/damped_bfgs.hpp"
#include "constrained/run.hpp"
#include "constrained/sqp_subproblem.hpp"
#include "core/kernels.hpp"
#include "core/stall_detector.hpp"
#include "smooth/stopping/backtrack.hpp"

namespace orthant::constrained {
namespace {

/// About as many iterations as BFGS needs to learn a small problem's curvature.
constexpr int patience = 11;
/// A smaller fall of the merit is within the default tolerance.
constexpr double notable_share = 1e-9;

class Sqp {
 public:
  Sqp(Run& run, Point start)
      : run_(run),
        problem_(run.problem),
        n_(problem_.n()),
        at_(std::move(start)),
        trial_(problem_.new_point()),
        bfgs_(n_),
        subproblem_(problem_, at_),
        step_(n_),
        multipliers_(n_ + problem_.m()),
        prices_(problem_.m()) {
    bfgs_.reset(at_, 1);
  }

  Ending run() {
    for (bool is_start = true;; is_start = false) {
      const bool has_step = find_step();
      if (const auto ending = run_.arrive(at_, multipliers_, is_start)) return *ending;
      if (!has_step || is_stuck())
        return {Status::stalled,
                "the subproblems no longer lead anywhere; rescale the variables, or take another method"};
      if (search()) {
        bfgs_.update(at_, trial_, 1, y());
        std::swap(at_, trial_);
        trusts_hessian_ = true;
      } else if (bfgs_.is_fresh() && !uses_hessian_) {
        return no_progress;
      } else {
        bfgs_.reset(at_, 1);
        trusts_hessian_ = false;
      }
    }
  }

 private:
  [[nodiscard]] ConstVectorView y() const { return {multipliers_.data() + n_, problem_.m()}; }

  bool is_stuck() {
    progress_.observe(run_.last().worst(), has_lowered_merit_);
    return progress_.has_stalled() || std::max(elastic_iterations_, short_steps_) >= patience;
  }

  bool set_up() {
    uses_hessian_ = run_.uses_exact_hessian && trusts_hessian_ &&
                    subproblem_.set_up_convexified(at_, problem_.hessian(at_, 1, y()).to_dense());
    if (uses_hessian_ || subproblem_.set_up(at_, bfgs_.matrix())) return true;
    bfgs_.reset(at_, 1);
    return subproblem_.set_up(at_, bfgs_.matrix());
  }

  bool find_step() {
    if (!set_up()) return false;
    is_elastic_ = !subproblem_.solve();
    elastic_iterations_ = is_elastic_ ? elastic_iterations_ + 1 : 0;
    if (is_elastic_) {
      const double natural =
          (kernels::norm_inf(at_.gradient) + 1e-8) / (kernels::norm_inf(at_.jacobian.values()) + 1e-8);
      elastic_price_ = std::max(10 * elastic_price_, 100 * natural);
      if (!subproblem_.solve_elastic(elastic_price_)) return false;
    }
    std::copy_n(subproblem_.step().data(), n_, step_.data());
    std::copy(subproblem_.multipliers().begin(), subproblem_.multipliers().end(), multipliers_.begin());
    return true;
  }

  [[nodiscard]] double penalty(const Point& point) const {
    double sum = 0;
    for (Index i = 0; i < prices_.size(); ++i) sum += prices_[i] * problem_.violation(point, i);
    return sum;
  }

  /// Prices above the multipliers make the step a descent direction. Returns the slope along it.
  double update_prices() {
    double slope = kernels::dot(at_.gradient, step_);
    for (Index i = 0; i < prices_.size(); ++i) {
      const double needed = 1.1 * std::abs(y()[i]);
      prices_[i] = is_elastic_ ? elastic_price_ : std::max(needed, (prices_[i] + needed) / 2);
      slope -= prices_[i] * (problem_.violation(at_, i) - (is_elastic_ ? subproblem_.violation(i) : 0));
    }
    return slope;
  }

  [[nodiscard]] double merit_noise() const {
    double size = std::abs(at_.value);
    const CsrView J(at_.jacobian);
    for (Index j = 0; j < n_; ++j) size += std::abs(at_.gradient[j] * at_.x[j]);
    for (Index i = 0; i < J.rows; ++i)
      J.for_row(i, [&](Index j, double entry) { size += prices_[i] * std::abs(entry * at_.x[j]); });
    return 16 * epsilon * size;
  }

  /// The change of the merit function; infinite outside the domain.
  double try_step(ConstVectorView step, double length, double merit) {
    for (Index j = 0; j < n_; ++j) trial_.x[j] = at_.x[j] + length * step[j];
    return problem_.evaluate(trial_) ? trial_.value + penalty(trial_) - merit : infinity;
  }

  bool search() {
    const double slope = std::min(update_prices(), 0.0);
    const double before = penalty(at_);
    const double merit = at_.value + before;
    // The penalty function need not be bounded below, so no step goes far beyond the size of x.
    const stopping::ArmijoRule rule{
        .slope = slope,
        .allowance = merit_noise(),
        .first = std::min(1.0, 10 * (1 + kernels::norm_inf(at_.x)) / kernels::norm_inf(step_))};
    double change = 0;
    const auto change_at = [&](double length) {
      change = try_step(step_, length, merit);
      const bool may_be_maratos = length == 1 && !rule.accepts(1, change) && !is_elastic_ && change < infinity &&
                                  penalty(trial_) - before > change / 2;
      if (!may_be_maratos || !subproblem_.correct(at_, trial_)) return change;
      const double corrected = try_step(subproblem_.step(), 1, merit);
      return change = rule.accepts(1, corrected) ? corrected : change;
    };
    const stopping::Backtracked found =
        stopping::backtrack(rule, change_at, [&] { return problem_.differentiate(trial_); });
    has_lowered_merit_ = found && -change > notable_share * (std::abs(at_.value) + before);
    if (found) short_steps_ = found.rejections > 1 ? short_steps_ + 1 : 0;
    return found && !(trial_.x == at_.x);
  }

  Run& run_;
  Problem& problem_;
  Index n_;
  Point at_;
  Point trial_;
  DampedBfgs bfgs_;
  SqpSubproblem subproblem_;
  Vector step_;
  Vector multipliers_;
  Vector prices_;  // of the rows' violations in the merit function
  double elastic_price_ = 0;
  StallDetector progress_{patience, notable_progress};
  bool has_lowered_merit_ = false;
  int elastic_iterations_ = 0;
  int short_steps_ = 0;
  bool is_elastic_ = false;
  bool trusts_hessian_ = true;
  bool uses_hessian_ = false;
};

}  // namespace

Ending sqp(Run& run, ConstVectorView x) {
  std::optional<Point> start = run.problem.start_at(x);
  return start ? Sqp(run, std::move(*start)).run() : no_finite_start;
}

}  // namespace orthant::constrained
