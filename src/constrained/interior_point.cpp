// The primal-dual interior-point method of Waechter and Biegler. With v = (x, s), it follows the minimisers of
// f(x) - mu sum log(distance of v from each bound) subject to rows(x) = s, all in scaled units, as mu falls.
#include "constrained/damped_bfgs.hpp"
#include "constrained/filter.hpp"
#include "constrained/scaled_method.hpp"
#include "core/kernels.hpp"
#include "smooth/stopping/backtrack.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::constrained {
namespace {

class InteriorPoint : ScaledMethod {
 public:
  InteriorPoint(Run& run, Point start)
      : ScaledMethod(run, std::move(start)),
        trial_(problem_.new_point()),
        bounds_(qp::inequalities_of(limits_)),
        z_(std::ssize(bounds_), 1) {
    for (Vector* vector : {&v_, &trial_v_, &step_, &solution_, &diagonal_, &gradient_, &right_side_, &multipliers_})
      *vector = Vector(n_ + m_);
    y_ = violation_ = Vector(m_);
    for (qp::Bound& bound : bounds_) bound.value *= scale_of(bound.k);
    kernels::copy(at_.x, v_.segment(0, n_));
    for (Index i = 0; i < m_; ++i)
      v_[n_ + i] = pushed_inside(limits_, n_ + i, scales_.rows[i] * at_.rows[i], scales_.rows[i]);
    if (!run.uses_exact_hessian) bfgs_.emplace(n_).reset(at_, scales_.objective);
  }

  Ending run() {
    Filter filter(measure(at_, v_).violation);
    fit_first_multipliers();
    for (bool is_start = true;; is_start = false) {
      find_gradient();
      if (const auto ending = run_.arrive(at_, multipliers_, is_start)) return *ending;
      while (mu_ > 1e-20 && (std::exchange(is_step_tiny_, false) || barrier_error() <= 10 * mu_)) {
        mu_ = std::max(std::min(0.2 * mu_, std::pow(mu_, 1.5)),
                       std::min(0.1 * mu_, 0.01 * run_.tolerance() * scales_.objective));
        filter.clear();
      }
      if (!factorize()) return no_newton_system;
      run_.has_shown_convexity = !system_.is_shifted() && least_shift_ == 0;
      if (search(filter)) {
        least_shift_ = least_shift_ > 1e-3 ? least_shift_ / 10 : 0;
      } else if (bfgs_ && !bfgs_->is_fresh()) {
        bfgs_->reset(at_, scales_.objective);
      } else if (least_shift_ == 0) {
        least_shift_ = 1;  // a nearly singular Hessian passes the test of inertia, and gives a wild step
      } else {
        return no_progress;
      }
      if (tiny_steps_ > 20)
        return {Status::stalled,
                "the steps have become too short to matter; loosen tolerance, or rescale the variables"};
    }
  }

 private:
  [[nodiscard]] qp::Bound bound(Index b) const { return bounds_[static_cast<std::size_t>(b)]; }
  [[nodiscard]] double gap(Index b, const Vector& v) const { return bound(b).sign * (v[bound(b).k] - bound(b).value); }
  [[nodiscard]] double excess(const Point& point, const Vector& v, Index i) const {
    return scales_.rows[i] * point.rows[i] - v[n_ + i];
  }
  /// In the units of the rows, for the scaled objective.
  [[nodiscard]] Vector row_weights() const {
    Vector weights = y_;
    kernels::multiply(scales_.rows, weights, weights);
    return weights;
  }

  [[nodiscard]] Filter::Pair measure(const Point& point, const Vector& v) const {
    Filter::Pair pair{.violation = 0, .objective = scales_.objective * point.value};
    for (Index i = 0; i < m_; ++i) pair.violation += std::abs(excess(point, v, i));
    double logarithms = 0;
    for (Index b = 0; b < z_.size(); ++b) logarithms += std::log(gap(b, v));
    pair.objective -= mu_ * logarithms;
    return pair;
  }

  /// That of the Lagrangian in v without the bounds; and the multipliers in the problem's units.
  void find_gradient() {
    const Vector weights = row_weights();
    lagrangian_gradient(at_, scales_.objective, weights, gradient_.segment(0, n_));
    kernels::copy(y_, gradient_.segment(n_, m_));
    for (Index k = 0; k < n_ + m_; ++k) {
      multipliers_[k] = k >= n_ ? weights[k - n_] : (limits_.is_equality(k) ? gradient_[k] : 0);
      if (limits_.is_equality(k)) gradient_[k] = 0;
    }
    for (Index b = 0; b < z_.size() && bound(b).k < n_; ++b) multipliers_[bound(b).k] += bound(b).sign * z_[b];
    kernels::scale(1 / scales_.objective, multipliers_);
  }

  /// By least squares, so that the first Hessian has the constraints' curvature. Huge ones would mislead.
  void fit_first_multipliers() {
    if (m_ == problem_.linear_rows()) return;
    find_gradient();
    for (Index b = 0; b < z_.size(); ++b) gradient_[bound(b).k] -= bound(b).sign * z_[b];
    for (Index k = 0; k < n_ + m_; ++k) diagonal_[k] = k >= n_ && limits_.is_equality(k) ? 0 : 1;
    if (!system_.factorize(limits_, 0.0 * hessian(), at_.jacobian, scales_, diagonal_)) return;
    solve();
    if (kernels::norm_inf(solution_.segment(n_, m_)) <= 1e3) kernels::axpby(-1, solution_.segment(n_, m_), 0, y_);
  }

  [[nodiscard]] SparseMatrix hessian() {
    return bfgs_ ? with_full_pattern(bfgs_->matrix()) : problem_.hessian(at_, scales_.objective, row_weights());
  }

  [[nodiscard]] double barrier_error() {
    kernels::copy(gradient_, right_side_);
    double error = 0;
    for (Index b = 0; b < z_.size(); ++b) {
      right_side_[bound(b).k] -= bound(b).sign * z_[b];
      error = std::max(error, std::abs(z_[b] * gap(b, v_) - mu_));
    }
    const double mean_multiplier = (kernels::norm1(y_) + kernels::norm1(z_)) / static_cast<double>(m_ + z_.size() + 1);
    error = std::max(error, kernels::norm_inf(right_side_)) / std::max(1.0, mean_multiplier / 100);
    for (Index i = 0; i < m_; ++i) error = std::max(error, std::abs(excess(at_, v_, i)));
    return error;
  }

  /// It also adds the barrier to the gradient.
  bool factorize() {
    kernels::fill(diagonal_, 0);
    for (Index b = 0; b < z_.size(); ++b) {
      diagonal_[bound(b).k] += z_[b] / gap(b, v_);
      gradient_[bound(b).k] -= bound(b).sign * mu_ / gap(b, v_);
    }
    for (Index k = n_; k < n_ + m_; ++k) diagonal_[k] = limits_.is_equality(k) ? 0 : 1 / std::max(diagonal_[k], 1e-30);
    for (Index j = 0; j < n_; ++j) diagonal_[j] += least_shift_;
    return system_.factorize(limits_, hessian(), at_.jacobian, scales_, diagonal_);
  }

  /// The step that removes `violation_`. Returns the share of it that keeps v inside.
  double solve() {
    for (Index k = 0; k < n_ + m_; ++k)
      right_side_[k] = k < n_ ? -gradient_[k] : -violation_[k - n_] - diagonal_[k] * gradient_[k];
    system_.solve(right_side_, solution_);
    for (Index k = 0; k < n_ + m_; ++k) {
      step_[k] = k < n_ ? solution_[k] : diagonal_[k] * (solution_[k] - gradient_[k]);
      if (k < n_ && limits_.is_equality(k)) step_[k] = 0;
      // For a slack far from its bounds the formula above cancels.
      if (k >= n_ && diagonal_[k] > 1)
        step_[k] = violation_[k - n_] + scales_.rows[k - n_] * row_product(at_.jacobian, k - n_, step_.data());
    }
    // The filter would let a far step trade any violation for a lower objective.
    double length = std::min(1.0, 100 * (1 + kernels::norm_inf(at_.x)) / kernels::norm_inf(step_.segment(0, n_)));
    for (Index b = 0; b < z_.size(); ++b) {
      const double change = bound(b).sign * step_[bound(b).k];
      if (change < 0) length = std::min(length, boundary_share() * gap(b, v_) / -change);
    }
    return length;
  }

  [[nodiscard]] double boundary_share() const { return std::clamp(1 - mu_, 0.99, 1 - 1e-8); }

  Filter::Pair try_step(double length) {
    for (Index k = 0; k < n_ + m_; ++k) trial_v_[k] = v_[k] + length * step_[k];
    for (Index b = 0; b < z_.size(); ++b) {
      if (gap(b, trial_v_) <= 0) trial_v_[bound(b).k] = v_[bound(b).k];  // by rounding
    }
    kernels::copy(trial_v_.segment(0, n_), trial_.x);
    return problem_.evaluate(trial_) ? measure(trial_, trial_v_) : Filter::Pair{};
  }

  bool search(Filter& filter) {
    for (Index i = 0; i < m_; ++i) violation_[i] = excess(at_, v_, i);
    const double longest = solve();
    // The gradient holds the multipliers' terms, which the step turns into y^T violation.
    const double slope = kernels::dot(gradient_, step_) - kernels::dot(y_, violation_);
    const Filter::Pair from = measure(at_, v_);
    const double size = kernels::norm1(v_);
    const Filter::Pair noise{.violation = 16 * epsilon * size,
                             .objective = 100 * epsilon * (std::abs(from.objective) + mu_)};
    is_step_tiny_ = std::equal(step_.begin(), step_.end(), v_.begin(), [](double step, double value) {
      return std::abs(step) <= 1e-13 * (1e-3 + std::abs(value));
    });
    const auto takes = [&](Filter::Pair to, double promised_length, double length) {
      const bool is_acceptable =
          is_step_tiny_ ? to.objective < infinity : filter.accepts(from, to, slope, promised_length, noise);
      return is_acceptable && problem_.differentiate(trial_) && move(length);
    };
    // The filter stands in for a merit function, and has only two values.
    const auto verdict_at = [&](double length) {
      const Filter::Pair to = try_step(length);
      if (takes(to, length, length)) return -infinity;
      const bool may_be_maratos =
          length == longest && m_ > 0 && to.violation >= from.violation && to.violation < infinity;
      const auto takes_corrected = [&](Filter::Pair pair, double corrected) { return takes(pair, length, corrected); };
      return may_be_maratos && correct(to, length, takes_corrected) ? -infinity : infinity;
    };
    constexpr double shortest = 1e-9;  // restoring feasibility gains more than a shorter step
    return static_cast<bool>(
        stopping::backtrack({.slope = 0, .first = longest, .shortest = shortest}, verdict_at, [] { return true; }));
  }

  /// Second-order corrections of the step that led `to` the trial point. If none is taken, Newton's step is put back.
  bool correct(Filter::Pair to, double length, FunctionRef<bool(Filter::Pair, double)> takes) {
    const auto swap_steps = [&] {
      std::swap(step_, spare_step_);
      std::swap(solution_, spare_solution_);
    };
    if (spare_step_.empty()) spare_step_ = spare_solution_ = Vector(n_ + m_);
    swap_steps();
    double before = infinity;
    for (int tries = 0; tries < 4 && to.violation < 0.99 * before; ++tries) {
      before = to.violation;
      for (Index i = 0; i < m_; ++i) violation_[i] = length * violation_[i] + excess(trial_, trial_v_, i);
      length = solve();
      to = try_step(length);
      if (takes(to, length)) return true;
    }
    swap_steps();
    return false;
  }

  /// The multipliers of the bounds take their own length, and stay within a factor of their central values.
  bool move(double length) {
    const auto change_of = [&](Index b) {
      return (mu_ - z_[b] * bound(b).sign * step_[bound(b).k]) / gap(b, v_) - z_[b];
    };
    double dual_length = 1;
    for (Index b = 0; b < z_.size(); ++b) {
      if (const double change = change_of(b); change < 0)
        dual_length = std::min(dual_length, boundary_share() * z_[b] / -change);
    }
    for (Index b = 0; b < z_.size(); ++b) {
      const double central = mu_ / gap(b, trial_v_);
      z_[b] = std::clamp(z_[b] + dual_length * change_of(b), 1e-10 * central, 1e10 * central);
    }
    kernels::axpy(-length, solution_.segment(n_, m_), y_);
    tiny_steps_ = is_step_tiny_ || length < 1e-3 ? tiny_steps_ + 1 : 0;
    if (bfgs_) bfgs_->update(at_, trial_, scales_.objective, row_weights());
    std::swap(at_, trial_);
    std::swap(v_, trial_v_);
    return true;
  }

  Point trial_;
  std::vector<qp::Bound> bounds_;
  std::optional<DampedBfgs> bfgs_;
  NewtonSystem system_;
  double mu_ = 0.1;
  double least_shift_ = 0;
  Vector z_;
  Vector y_;
  Vector v_;
  Vector trial_v_;
  Vector step_;
  Vector solution_;  // the step of x, and minus that of y
  Vector spare_step_;
  Vector spare_solution_;
  Vector diagonal_;
  Vector gradient_;
  Vector violation_;
  Vector right_side_;
  Vector multipliers_;
  bool is_step_tiny_ = false;
  int tiny_steps_ = 0;
};

}  // namespace

Ending interior_point(Run& run, ConstVectorView x) {
  std::optional<Point> start = run.problem.start_at(run.problem.inside_bounds(x));
  return start ? InteriorPoint(run, std::move(*start)).run() : no_finite_start;
}

}  // namespace orthant::constrained
