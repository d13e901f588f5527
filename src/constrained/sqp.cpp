// Sequential quadratic programming with a line search on the l1 penalty function (Han; Powell). An inconsistent
// subproblem is solved in its elastic form (Gill, Murray and Saunders). A full step that the curvature of the
// constraints spoils gets a second-order correction, which averts the Maratos effect (Fletcher).
#include "constrained/damped_bfgs.hpp"
#include "constrained/run.hpp"
#include "constrained/sqp_subproblem.hpp"
#include "core/kernels.hpp"

namespace orthant::constrained {
namespace {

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
      if (!has_step || is_stuck()) return {Status::stalled, "the subproblems no longer lead anywhere"};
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
    const bool has_gained = run_.last().worst() < 0.9 * least_error_ || merit_gain_ > 1e-9;
    least_error_ = std::min(least_error_, run_.last().worst());
    idle_iterations_ = has_gained ? 0 : idle_iterations_ + 1;
    return std::max({idle_iterations_, elastic_iterations_, short_steps_}) > 10;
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
    const double noise = merit_noise();
    const auto accepts = [&](double change, double length) {
      merit_gain_ = -change / (std::abs(at_.value) + before + std::numeric_limits<double>::min());
      return change <= 1e-4 * length * slope + noise && problem_.differentiate(trial_);
    };
    // The penalty function need not be bounded below, so no step goes far beyond the size of x.
    double length = std::min(1.0, 10 * (1 + kernels::norm_inf(at_.x)) / kernels::norm_inf(step_));
    for (int tries = 0; tries < 30; ++tries) {
      const double change = try_step(step_, length, merit);
      if (accepts(change, length)) {
        short_steps_ = tries > 1 ? short_steps_ + 1 : 0;
        return !(trial_.x == at_.x);
      }
      const bool may_be_maratos =
          length == 1 && !is_elastic_ && change < infinity && penalty(trial_) - before > change / 2;
      if (may_be_maratos && subproblem_.correct(at_, trial_) && accepts(try_step(subproblem_.step(), 1, merit), 1))
        return true;
      length *= change < infinity ? std::clamp(-slope * length / (2 * (change - slope * length)), 0.1, 0.5) : 0.25;
      if (!(length > 1e-14)) break;
    }
    return false;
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
  double least_error_ = infinity;
  double merit_gain_ = 0;
  int idle_iterations_ = 0;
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
