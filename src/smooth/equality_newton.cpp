#include "smooth/equality_newton.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/line_search.hpp"
#include "smooth/stopping/backtrack.hpp"
#include "sparse/csr.hpp"

namespace orthant::smooth {
namespace {

/// While x is infeasible a step has to shorten the residuals of the optimality conditions, and afterwards to lower f.
class EqualityStepper final : public Stepper {
 public:
  EqualityStepper(Evaluator& evaluator, NewtonSystem& system, const Equalities& constraints, bool stop_when_feasible)
      : evaluator_(evaluator),
        system_(system),
        constraints_(constraints),
        stop_when_feasible_(stop_when_feasible),
        d_(evaluator.size()),
        multipliers_(constraints.b.size()),
        correction_(constraints.b.size()) {}

  [[nodiscard]] bool sees_curvature() const override { return true; }
  [[nodiscard]] const Vector& multipliers() const { return multipliers_; }

  Assessment assess(const Iterate& point) override {
    r_ = constraints_.residual(point.x);
    is_feasible_ = constraints_.hold(point.x, r_);
    dual_ = dual_residual(point, 0);
    if (is_feasible_ && stop_when_feasible_) return {.failure = Ending{Status::stopped}, .lagrangian_gradient = dual_};
    const NewtonSystem::Outcome outcome = system_.solve(point, dual_, r_, d_, correction_);
    curvature_ = outcome.curvature;
    if (!std::isfinite(curvature_) || find_non_finite(correction_) >= 0) {
      return {.failure = is_feasible_ ? bad_hessian : no_feasible_point,
              .lagrangian_gradient = dual_,
              .is_feasible = is_feasible_};
    }
    if (is_feasible_) {
      kernels::axpy(1, std::exchange(correction_, Vector(correction_.size())), multipliers_);
      dual_ = dual_residual(point, 0);
    }
    return {.decrement = outcome.is_shifted ? std::nullopt : std::optional(std::sqrt(std::abs(curvature_))),
            .newton_step = d_,
            .lagrangian_gradient = dual_,
            .is_feasible = is_feasible_};
  }

  std::optional<Ending> step(const Iterate& point, Iterate& next) override {
    constexpr double share = 0.01;  // Boyd and Vandenberghe's alpha
    const double r_norm = kernels::norm2(r_);
    const double residuals = std::hypot(kernels::norm2(dual_), r_norm);
    const auto has_gradient = [&] {
      evaluator_.finish(next);
      return find_non_finite(next.gradient) < 0;
    };
    const auto change_at = [&](double length) {
      kernels::copy(point.x, next.x);
      kernels::axpy(length, d_, next.x);
      if (next.x == point.x) return infinity;
      evaluator_.begin(next);
      if (is_feasible_ || next.value == infinity) return next.value - point.value;
      if (!has_gradient()) return infinity;
      // A full step makes x feasible, and from there f is a safer guide than the residuals.
      if (length == 1) return -residuals;
      return std::hypot(kernels::norm2(dual_residual(next, length)), (1 - length) * r_norm) - residuals;
    };
    const double noise = noise_in(point.value);
    const stopping::ArmijoRule rule{.slope = is_feasible_ ? -curvature_ : -residuals,
                                    .allowance = is_feasible_ && share * curvature_ <= noise ? 2 * noise : 0,
                                    .share = share};
    const stopping::Backtracked found = stopping::backtrack(rule, change_at, has_gradient);
    if (!found) return is_feasible_ ? no_step : no_feasible_point;
    kernels::axpy(found.length, correction_, multipliers_);
    return std::nullopt;
  }

 private:
  static constexpr Ending no_feasible_point{
      Status::line_search_failed,
      "no point of the objective's domain seems to satisfy A x = b; check the rows, or start nearer to them"};

  /// The gradient of the Lagrangian, with this share of the correction added to the multipliers.
  [[nodiscard]] Vector dual_residual(const Iterate& point, double share) const {
    Vector y = multipliers_;
    if (share != 0) kernels::axpy(share, correction_, y);
    Vector residual(point.x.size());
    constraints_.A.apply(y, residual, Transpose::yes);
    kernels::axpy(1, point.gradient, residual);
    return residual;
  }

  Evaluator& evaluator_;
  NewtonSystem& system_;
  const Equalities& constraints_;
  bool stop_when_feasible_;
  Vector d_;
  Vector r_;
  Vector dual_;
  Vector multipliers_;
  Vector correction_;
  double curvature_ = 0;
  bool is_feasible_ = false;
};

}  // namespace

Equalities Equalities::of(const SparseMatrix& A, ConstVectorView b) {
  return {.A = as_operator(A), .b = b, .entries = &A};
}

Vector Equalities::residual(ConstVectorView x) const {
  Vector r = A * x;
  kernels::axpy(-1, b, r);
  return r;
}

bool Equalities::hold(ConstVectorView x, ConstVectorView r, double share) const {
  const double length = kernels::norm_inf(x);
  if (entries == nullptr) return backward_error(kernels::norm_inf(r), norm, length, kernels::norm_inf(b)) <= share;
  for (Index i = 0; i < r.size(); ++i) {
    // A variable that should be 0 takes on rounding errors from the largest.
    double size = std::abs(b[i]);
    CsrView(*entries).for_row(
        i, [&](Index j, double value) { size += std::abs(value) * (std::abs(x[j]) + length * 64 * epsilon / share); });
    if (!(std::abs(r[i]) <= share * size)) return false;
  }
  return true;
}

Vector equality_newton(Evaluator& evaluator, NewtonSystem& system, const Equalities& constraints, ConstVectorView x0,
                       const MinimizeOptions& options, Stopwatch clock, MinimizeReport& report,
                       bool stop_when_feasible) {
  EqualityStepper stepper(evaluator, system, constraints, stop_when_feasible);
  Vector x = descend(stepper, evaluator, x0, options, clock, report);
  report.multipliers = stepper.multipliers();
  report.primal_residual = kernels::norm_inf(constraints.residual(x));
  return x;
}

}  // namespace orthant::smooth
