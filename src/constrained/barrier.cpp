// The logarithmic barrier method of Fiacco and McCormick, as in Boyd and Vandenberghe. Newton's method minimises
// f(x) - mu sum log(distance from each bound) subject to the linear equalities, for one mu after another. Every
// iterate meets the inequalities strictly.
#include "constrained/barrier.hpp"

#include "constrained/scaled_method.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "smooth/stopping/backtrack.hpp"

namespace orthant::constrained {
namespace {

class Barrier : ScaledMethod {
 public:
  Barrier(Run& run, Point start)
      : ScaledMethod(run, std::move(start)), trial_(problem_.new_point()), bounds_(qp::inequalities_of(limits_)) {
    for (Vector* vector : {&slopes_, &curvatures_, &diagonal_, &right_side_, &solution_, &multipliers_})
      *vector = Vector(n_ + m_);
    mu_ = (1 + scales_.objective * kernels::norm_inf(at_.gradient) * kernels::norm_inf(at_.x)) /
          static_cast<double>(bounds_.size() + 1);
  }

  /// `is_enough` may end it at any iterate.
  Ending run(FunctionRef<bool(const Point&)> is_enough) {
    Index steps = 0;
    for (bool is_start = true;; is_start = false) {
      if (!find_step()) return no_newton_system;
      if (const auto ending = run_.arrive(at_, multipliers_, is_start)) return *ending;
      const double violation = equality_violation(at_);
      const bool is_feasible = violation <= 1e-9 * (1 + kernels::norm1(at_.x));
      if (is_feasible && is_enough(at_)) return {Status::stopped};
      const bool is_centred = is_feasible && decrement_ <= 1e-6 * mu_;
      const bool has_moved = search(violation);
      if (!has_moved && !is_feasible) return no_progress;
      if (!is_centred && has_moved && ++steps < 100 && decrement_ > noise()) continue;
      if (mu_ < 1e-25)
        return {Status::stalled, "the barrier has vanished short of the tolerance; loosen it, or take interior_point"};
      path_.insert(path_.end(), at_.x.begin(), at_.x.end());
      weights_.push_back(mu_ / scales_.objective);
      mu_ /= 20;
      steps = 0;
    }
  }

  void copy_path(ConstrainedReport& report) const {
    report.central_path = Matrix(ConstMatrixView(path_.data(), n_, std::ssize(weights_)));
    report.barrier_weights = Vector(ConstVectorView(weights_));
  }

 private:
  [[nodiscard]] double gap(const qp::Bound& bound, const Point& point) const {
    return bound.sign * scale_of(bound.k) *
           ((bound.k < n_ ? point.x[bound.k] : point.rows[bound.k - n_]) - bound.value);
  }
  [[nodiscard]] double noise() const { return 100 * epsilon * (scales_.objective * std::abs(at_.value) + mu_); }

  [[nodiscard]] double equality_violation(const Point& point) const {
    double sum = 0;
    for (Index i = 0; i < m_; ++i)
      sum += limits_.is_equality(n_ + i) ? scales_.rows[i] * problem_.violation(point, i) : 0;
    return sum;
  }

  /// Newton's step also gives the multipliers at its end, which are far more accurate than mu over the distances.
  bool find_step() {
    kernels::fill(slopes_, 0);
    kernels::fill(curvatures_, 0);
    for (const qp::Bound& bound : bounds_) {
      slopes_[bound.k] += bound.sign * mu_ / gap(bound, at_);
      curvatures_[bound.k] += mu_ / std::pow(gap(bound, at_), 2);
    }
    Vector weights(slopes_.segment(n_, m_));
    kernels::multiply(scales_.rows, weights, weights);
    lagrangian_gradient(at_, scales_.objective, weights, right_side_.segment(0, n_));
    for (Index k = 0; k < n_ + m_; ++k) {
      const bool is_equality = limits_.is_equality(k);
      diagonal_[k] = k < n_ ? curvatures_[k] : (is_equality ? 0 : 1 / std::max(curvatures_[k], 1e-30));
      if (k < n_) right_side_[k] = slopes_[k] - right_side_[k];
      if (k >= n_) right_side_[k] = is_equality ? scale_of(k) * (limits_.lower[k] - at_.rows[k - n_]) : 0;
    }
    if (!system_.factorize(limits_, problem_.hessian(at_, scales_.objective, weights), at_.jacobian, scales_,
                           diagonal_))
      return false;
    system_.solve(right_side_, solution_);
    for (Index k = 0; k < n_ + m_; ++k) {
      const double multiplier = slopes_[k] - (k < n_ ? curvatures_[k] : 1) * solution_[k];
      multipliers_[k] = multiplier * scale_of(k) / scales_.objective;
    }
    slope_ = -kernels::dot(right_side_.segment(0, n_), solution_.segment(0, n_));
    decrement_ = -slope_ - kernels::dot(right_side_.segment(n_, m_), solution_.segment(n_, m_));
    lagrangian_gradient(at_, 1, multipliers_.segment(n_, m_), right_side_.segment(0, n_));
    for (Index j = 0; j < n_; ++j) multipliers_[j] = limits_.is_equality(j) ? right_side_[j] : multipliers_[j];
    return true;
  }

  /// The equalities count through an l1 penalty until a full step has met them.
  bool search(double violation) {
    const double price = 2 * kernels::norm_inf(solution_.segment(n_, m_));
    const double slope = std::min(slope_ - price * violation, 0.0);
    const double rounding = noise() + 16 * epsilon * price * kernels::norm1(at_.x);
    const auto change_at = [&](double length) {
      for (Index j = 0; j < n_; ++j) trial_.x[j] = at_.x[j] + length * solution_[j];
      const auto is_inside = [&](const qp::Bound& bound) { return bound.k >= n_ || gap(bound, trial_) > 0; };
      if (!std::all_of(bounds_.begin(), bounds_.end(), is_inside) || !problem_.evaluate_rows(trial_)) return infinity;
      double change = price * (equality_violation(trial_) - violation);
      for (const qp::Bound& bound : bounds_) change -= mu_ * std::log(gap(bound, trial_) / gap(bound, at_));
      if (!(change < infinity)) return infinity;
      problem_.objective().begin(trial_);
      return change + scales_.objective * (trial_.value - at_.value);
    };
    const stopping::ArmijoRule rule{.slope = slope, .allowance = rounding, .share = 0.01};
    if (!stopping::backtrack(rule, change_at, [&] { return problem_.differentiate(trial_); })) return false;
    std::swap(at_, trial_);
    return true;
  }

  Point trial_;
  std::vector<qp::Bound> bounds_;
  NewtonSystem system_;
  double mu_ = 1;
  double slope_ = 0;
  double decrement_ = 0;  // Newton's, squared
  Vector slopes_;         // minus the barrier's derivative in each variable and row
  Vector curvatures_;
  Vector diagonal_;
  Vector right_side_;
  Vector solution_;
  Vector multipliers_;
  std::vector<double> path_;
  std::vector<double> weights_;
};

bool is_strictly_inside(const Problem& problem, const Point& point) {
  const qp::Program& bounds = problem.bounds();
  for (Index k = problem.n(); k < bounds.lower.size(); ++k) {
    const double value = point.rows[k - problem.n()];
    if (!bounds.is_equality(k) && !(bounds.lower[k] < value && value < bounds.upper[k])) return false;
  }
  return true;
}

}  // namespace

Ending follow_central_path(Run& run, Point start, FunctionRef<bool(const Point&)> is_enough) {
  Barrier method(run, std::move(start));
  const Ending ending = method.run(is_enough);
  method.copy_path(run.best().report);
  return ending;
}

Ending barrier(Run& run, ConstVectorView x) {
  Problem& problem = run.problem;
  for (Index i = problem.linear_rows(); i < problem.m(); ++i) {
    if (problem.bounds().is_equality(problem.n() + i))
      fail(ErrorCode::invalid_argument, "method barrier needs a convex problem, so an equality must be a row of A");
  }
  Point start = problem.new_point();
  start.x = problem.inside_bounds(x);
  kernels::fill(start.gradient, 0);
  if (!problem.evaluate_rows(start) || !problem.differentiate_rows(start)) return no_finite_start;
  if (problem.m() > 0) start.x = phase_one(problem, start, run.loop());
  if (!problem.evaluate_fully(start)) return no_finite_start;
  if (!is_strictly_inside(problem, start)) {
    const auto limit = run.arrive(start, Vector(problem.n() + problem.m()), true);
    return limit.value_or(Ending{
        Status::stalled, "no point meets the inequalities strictly, as method barrier needs; take interior_point"});
  }
  return follow_central_path(run, std::move(start), [](const Point& /*point*/) { return false; });
}

}  // namespace orthant::constrained
