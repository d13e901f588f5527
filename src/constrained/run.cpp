#include "constrained/run.hpp"

#include "constrained/saddle.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "smooth/stopping/runaway.hpp"

namespace orthant::constrained {
namespace {

/// Whether some multiplier's term dwarfs the gradient, as near a minimum that has no multipliers.
bool has_huge_multipliers(const Point& point, ConstVectorView y, double gradient_floor) {
  constexpr double dwarfing = 1e5;  // such a cancellation leaves few of the default tolerance's digits
  const CsrView J(point.jacobian);
  double largest = 0;
  for (Index i = 0; i < J.rows; ++i) {
    if (y[i] != 0)
      J.for_row(i, [&](Index /*j*/, double entry) { largest = std::max(largest, std::abs(y[i] * entry)); });
  }
  return largest > dwarfing * (gradient_floor + kernels::norm_inf(point.gradient));
}

}  // namespace

Run::Run(Problem& solved, IterationLoop& loop, ConstVectorView x0, bool exact)
    : problem(solved),
      uses_exact_hessian(exact),
      loop_(loop),
      meter_(solved),
      floors_{.rows = Vector(solved.m())},
      start_size_(kernels::norm_inf(x0)),
      last_x_(x0),
      last_gradient_(solved.n()),
      check_(solved, loop.tolerance()),
      admissible_(solved.n() + solved.m()),
      best_multipliers_(solved.n() + solved.m()) {
  for (Index j = 0; j < x0.size(); ++j) last_x_[j] = solved.bounds().clamp(j, x0[j]);
  best_.x = last_x_;
  best_.report.objective = infinity;
}

// check_kkt's floors of 1 would pass anything in tiny units, so they shrink to the largest derivatives seen. In huge
// units they would pass nothing, so the gradient's floor also has a share of its change across the size of x.
void Run::update_floors(const Point& point) {
  double move = 0;
  double change = 0;
  double size = 0;
  for (Index j = 0; j < problem.n(); ++j) {
    move = std::max(move, std::abs(point.x[j] - std::exchange(last_x_[j], point.x[j])));
    change = std::max(change, std::abs(point.gradient[j] - std::exchange(last_gradient_[j], point.gradient[j])));
    size = std::max(size, std::abs(point.x[j]));
    largest_gradient_ = std::max(largest_gradient_, std::abs(point.gradient[j]));
  }
  if (std::exchange(has_judged_, true) && move > 1e-10 * size) curvature_ = move < 0.01 * size ? change / move : 0;
  floors_.gradient = (largest_gradient_ > 0 ? std::min(1.0, largest_gradient_) : 1) + 1e-6 * curvature_ * size;
  const CsrView J(point.jacobian);
  for (Index i = 0; i < J.rows; ++i) {
    double& floor = floors_.rows[i];
    if (floor < 1) J.for_row(i, [&](Index /*j*/, double entry) { floor = std::clamp(std::abs(entry), floor, 1.0); });
    floor = std::max(floor, 1e-100);
  }
}

// Near a solution the smaller error wins. Elsewhere feasibility comes first, and then the objective.
bool Run::is_better(const Point& point, const KktResiduals& residuals) const {
  constexpr double near = 1e-5;
  const ConstrainedReport& best = best_.report;
  if (std::min(residuals.worst(), best.residuals.worst()) <= std::max(near, tolerance()))
    return residuals.worst() < best.residuals.worst();
  if (std::max(residuals.feasibility, best.residuals.feasibility) <= tolerance()) return point.value < best.objective;
  return residuals.feasibility <= best.residuals.feasibility;
}

void Run::keep(const Point& point, ConstVectorView multipliers, const KktResiduals& residuals) {
  std::copy(point.x.begin(), point.x.end(), best_.x.begin());
  std::copy(multipliers.begin(), multipliers.end(), best_multipliers_.begin());
  best_.report.objective = point.value;
  best_.report.residuals = residuals;
}

bool Run::confirms_best() {
  constexpr double share = 1e-4;
  if (largest_gradient_ >= 1 || !(best_.report.residuals.feasibility <= tolerance())) return false;
  Point point = problem.new_point();
  Random random(1);
  for (Index j = 0; j < problem.n(); ++j) point.x[j] = best_.x[j] * (1 + share * random.uniform(-1, 1));
  if (!problem.evaluate_fully(point)) return false;
  Vector change = point.gradient;
  point.x = best_.x;
  if (!problem.evaluate_fully(point)) return false;
  kernels::axpy(-1, point.gradient, change);
  largest_gradient_ = std::max(largest_gradient_, kernels::norm_inf(change) / share);
  return judge(point, best_multipliers_).worst() <= tolerance();
}

bool Run::passes_with_fitted_multipliers() {
  // Fitting takes a QP, so the point has to be feasible to half of the digits.
  if (!(best_.report.residuals.feasibility <= std::sqrt(tolerance()))) return false;
  Point point = problem.new_point();
  point.x = best_.x;
  return problem.evaluate_fully(point) && judge(point, fit_multipliers(problem, point)).worst() <= tolerance();
}

KktResiduals Run::judge(const Point& point, ConstVectorView multipliers) {
  update_floors(point);
  check_.runaway.begin(point.x, point.value);
  for (Index k = 0; k < admissible_.size(); ++k) admissible_[k] = problem.bounds().admissible(k, multipliers[k]);
  last_ = meter_.measure(point, admissible_, floors_);
  // Once the check has refuted a point it measures all, so that the method and the choice of the best are steered by
  // it.
  const bool passes = last_.worst() <= tolerance();
  if (passes || has_passed_once_) check_.raise(last_, point, admissible_);
  if (last_.worst() <= tolerance())
    has_huge_multipliers_ =
        has_huge_multipliers(point, admissible_.segment(problem.n(), problem.m()), floors_.gradient);
  if (passes || is_better(point, last_)) keep(point, admissible_, last_);
  has_passed_once_ = has_passed_once_ || passes;
  return last_;
}

std::optional<Ending> Run::arrive(const Point& point, ConstVectorView multipliers, bool is_start) {
  const double error = judge(point, multipliers).worst();
  if (!is_start) loop_.record(error, point.x, point.value);
  if (error <= tolerance()) return Ending{Status::converged};
  // Beyond this growth the constraints drown in the rounding errors of x.
  if (kernels::norm_inf(point.x) > 0.25 / epsilon * (1 + start_size_) && last_.feasibility <= tolerance())
    return stopping::runs_away;
  if (const auto limit = loop_.limit_reached()) return Ending{*limit};
  return std::nullopt;
}

std::optional<Vector> Run::way_off_saddle() {
  const bool is_feasible = best_.report.residuals.feasibility <= std::sqrt(tolerance());
  if (!uses_exact_hessian || has_shown_convexity || !is_feasible) return std::nullopt;
  Point point = problem.new_point();
  point.x = best_.x;
  if (!problem.evaluate_fully(point)) return std::nullopt;
  return leave_saddle(problem, point, check_.active_multipliers(point, best_multipliers_), check_.stays_feasible);
}

ConstrainedSolution Run::solution(Ending ending) && {
  ConstrainedReport& report = best_.report;
  report.multipliers = problem.split(best_multipliers_);
  report.value_evaluations = problem.counts().value_evaluations;
  report.gradient_evaluations = problem.counts().gradient_evaluations;
  conclude(report, ending, loop_);
  if (report.converged() && has_huge_multipliers_)
    report.warnings.emplace_back(
        "the multipliers are huge, so the active constraints are nearly dependent and x may be less accurate than the "
        "tolerance suggests");
  return std::move(best_);
}

}  // namespace orthant::constrained
