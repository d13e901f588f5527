#include "constrained/kkt_residuals.hpp"

#include "conic/polyhedron.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"

namespace orthant {
namespace constrained {
namespace {

/// Terms that cancel count for this share of a scale, as room for their rounding errors.
constexpr double cancelled_share = 1e-4;

double value_of(const Point& point, Index k) {
  return k < point.x.size() ? point.x[k] : point.rows[k - point.x.size()];
}

}  // namespace

KktMeter::KktMeter(const Problem& problem) : problem_(problem), residual_(problem.n()), scale_(problem.n()) {}

KktResiduals KktMeter::measure(const Point& point, ConstVectorView multipliers, const Floors& floors) {
  const Index n = problem_.n();
  const qp::Program& bounds = problem_.bounds();
  const CsrView J(point.jacobian);
  const auto for_normal = [&](Index k, const auto& visit) { k < n ? visit(k, 1.0) : J.for_row(k - n, visit); };
  for (Index j = 0; j < n; ++j) {
    residual_[j] = point.gradient[j];
    scale_[j] = floors.gradient + std::abs(point.gradient[j]);
  }
  for (Index k = 0; k < multipliers.size(); ++k) {
    if (multipliers[k] == 0) continue;
    for_normal(k, [&](Index j, double entry) {
      residual_[j] -= multipliers[k] * entry;
      scale_[j] += cancelled_share * std::abs(multipliers[k] * entry);
    });
  }
  KktResiduals found{0, 0, 0, 0};
  for (Index j = 0; j < n; ++j) found.stationarity = max_or_nan(std::abs(residual_[j]) / scale_[j], found.stationarity);
  if (std::isnan(found.stationarity)) return {};
  for (Index k = 0; k < multipliers.size(); ++k) {
    const double value = value_of(point, k);
    const double allowed = bounds.clamp(k, value);
    if (allowed == value && multipliers[k] == 0) continue;
    double terms = 0;
    double pull = 0;  // how much the multiplier matters to the entry of the gradient that it matters most to
    for_normal(k, [&](Index j, double entry) {
      terms += std::abs(entry * point.x[j]);
      pull = std::max(pull, std::abs(multipliers[k] * entry) / scale_[j]);
    });
    const double floor = (k < n || floors.rows.empty() ? 1 : floors.rows[k - n]) + cancelled_share * terms;
    found.feasibility = std::max(found.feasibility, std::abs(value - allowed) / (floor + std::abs(allowed)));
    const double bound = bounds.pressed_bound(k, multipliers[k]);
    if (std::isinf(bound)) {
      found.dual_feasibility = std::max(found.dual_feasibility, pull);
    } else {
      const double distance = std::min(std::abs(allowed - bound) / (floor + std::abs(bound)), 1.0);
      found.complementarity = std::max(found.complementarity, pull * distance);
    }
  }
  return found;
}

Vector fit_multipliers(const Problem& problem, const Point& point) {
  const Index n = problem.n();
  // The projection is of a short step, so that only the constraints near x count, and of a gradient near 1.
  const double unit = unit_scale(kernels::norm_inf(point.gradient));
  const double length = 1e-3 * (1 + kernels::norm_inf(point.x));
  Vector gradient = point.gradient;
  kernels::scale(unit, gradient);
  qp::Program steps;
  problem.linearize(point, steps);
  for (Index k = 0; k < steps.lower.size(); ++k) {
    const bool is_equality = problem.bounds().is_equality(k);
    steps.lower[k] = is_equality ? 0 : std::min(steps.lower[k], 0.0) / length;
    steps.upper[k] = is_equality ? 0 : std::max(steps.upper[k], 0.0) / length;
  }
  Vector multipliers(steps.lower.size());
  if (problem.m() == 0) {
    for (Index j = 0; j < n; ++j) multipliers[j] = (steps.clamp(j, -gradient[j]) + gradient[j]) / unit;
    return multipliers;
  }
  steps.Q = SparseMatrix::identity(n);
  steps.c = std::move(gradient);
  const QpReport report = solve_subproblem(qp::as_given(std::move(steps)), Vector(n)).report;
  kernels::axpby(1 / unit, report.bound_multipliers, 0, multipliers.segment(0, n));
  kernels::axpby(1 / unit, report.row_multipliers, 0, multipliers.segment(n, problem.m()));
  return multipliers;
}

namespace {

Vector joined_multipliers(const Problem& problem, const Multipliers& given) {
  Vector all(problem.n() + problem.m());
  const auto take = [&](const char* name, const Vector& part, Index first, Index count) {
    if (part.empty()) return;
    require_match(name, part.size(), "entries", "the program", count, "of those");
    require_finite(name, part);
    kernels::copy(part, all.segment(first, count));
  };
  take("multipliers.bounds", given.bounds, 0, problem.n());
  take("multipliers.rows", given.rows, problem.n(), problem.linear_rows());
  take("multipliers.constraints", given.constraints, problem.n() + problem.linear_rows(),
       problem.m() - problem.linear_rows());
  return all;
}

IndexVector active_among(const Problem& problem, const Point& point, Index first, Index count) {
  std::vector<Index> active;
  for (Index k = first; k < first + count; ++k) {
    const double value = value_of(point, k);
    const double room = std::min(value - problem.bounds().lower[k], problem.bounds().upper[k] - value);
    if (room <= 1e-6 * (1 + std::abs(value))) active.push_back(k - first);
  }
  return IndexVector(ConstIndexView(active));
}

}  // namespace
}  // namespace constrained

KktCheck check_kkt(const NonlinearProgram& program, ConstVectorView x, const std::optional<Multipliers>& multipliers) {
  using namespace constrained;
  Problem problem(program, x);
  if (const auto crossed = qp::find_crossed_bounds(problem.bounds())) fail(ErrorCode::invalid_argument, "{}", *crossed);
  Point point = problem.new_point();
  kernels::copy(x, point.x);
  if (!problem.evaluate_fully(point)) fail(ErrorCode::non_finite, "a function or its derivative is not finite at x");
  const Vector all = multipliers ? joined_multipliers(problem, *multipliers) : fit_multipliers(problem, point);
  kernels::copy(x, point.x);  // the functions saw it within its bounds
  const Index rows = problem.linear_rows();
  return {.residuals = KktMeter(problem).measure(point, all, {}),
          .multipliers = problem.split(all),
          .active_bounds = active_among(problem, point, 0, problem.n()),
          .active_rows = active_among(problem, point, problem.n(), rows),
          .active_constraints = active_among(problem, point, problem.n() + rows, problem.m() - rows)};
}

}  // namespace orthant
