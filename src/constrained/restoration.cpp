#include "constrained/restoration.hpp"

#include "conic/polyhedron.hpp"
#include "constrained/newton_system.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "sparse/algebra.hpp"

namespace orthant::constrained {
namespace {

ResidualSolution least_violation(Run& run, Point& point, ConstVectorView start, ConstVectorView scales) {
  Problem& problem = run.problem;
  const qp::Program& bounds = problem.bounds();
  const Index n = problem.n();
  const auto values = [&](ConstVectorView x, VectorView r) {
    kernels::copy(x, point.x);
    static_cast<void>(problem.evaluate_rows(point));
    for (Index i = 0; i < r.size(); ++i) r[i] = scales[i] * (point.rows[i] - bounds.clamp(n + i, point.rows[i]));
  };
  const auto jacobian = [&](ConstVectorView x) -> Jacobian {
    Vector weights(problem.m());
    values(x, weights);
    if (!problem.differentiate_rows(point)) return Matrix(problem.m(), n, infinity);
    for (Index i = 0; i < weights.size(); ++i)
      weights[i] = weights[i] != 0 || bounds.is_equality(n + i) ? scales[i] : 0;
    SparseMatrix J = scaled(point.jacobian, weights, {});
    return n <= 100 ? Jacobian(J.to_dense()) : Jacobian(std::move(J));
  };
  const Monitor count = [&](const Progress& progress) {
    run.loop().record(progress.measure, progress.x);
    return run.loop().limit_reached() ? Action::stop : Action::proceed;
  };
  ResidualSolution found = nonlinear_least_squares({problem.m(), values, jacobian}, start,
                                                   {.max_iterations = 200,
                                                    .monitor = run.loop().for_inner_method(count),
                                                    .lower = bounds.lower.segment(0, n),
                                                    .upper = bounds.upper.segment(0, n),
                                                    .standard_errors = false});
  if (found.report.status == Status::callback_failed) detail::throw_error(ErrorCode::callback, "a callback failed");
  return found;
}

/// Levenberg-Marquardt also stops at the edge of a constraint's domain. At a minimum, each entry of the violation's
/// gradient is held by a bound, cancels, or is too small to matter across the size of x.
bool minimises_violation(const Problem& problem, const Point& point, ConstVectorView scales) {
  const Index n = problem.n();
  Vector gradient(n);
  Vector terms(n);
  double squares = 0;
  for (Index i = 0; i < problem.m(); ++i) {
    const double excess = scales[i] * (point.rows[i] - problem.bounds().clamp(n + i, point.rows[i]));
    squares += excess * excess;
    CsrView(point.jacobian).for_row(i, [&](Index j, double entry) {
      gradient[j] += excess * scales[i] * entry;
      terms[j] += std::abs(excess * scales[i] * entry);
    });
  }
  for (Index j = 0; j < n; ++j) {
    const double slope = std::abs(gradient[j]);
    if (slope <= 1e-3 * terms[j]) continue;
    const double room = std::abs(problem.bounds().pressed_bound(j, gradient[j]) - point.x[j]);
    if (slope * std::min(room, 1 + std::abs(point.x[j])) > 1e-3 * squares) return false;
  }
  return true;
}

/// For linear constraints the QP solver has a proof either way.
std::optional<Ending> restore_linear(Run& run, const Point& point, const KktResiduals& residuals, Vector& x) {
  QpSolution nearest = project_onto(completed(run.problem.given().linear, x.size()), x);
  if (nearest.report.converged()) {
    x = std::move(nearest.x);
    return std::nullopt;
  }
  run.keep(point, Vector(run.problem.n() + run.problem.m()), residuals);
  return contradiction;
}

}  // namespace

// A second try from a little way off tells a minimum of the violation from a saddle point.
std::optional<Ending> restore_feasibility(Run& run, Vector& x) {
  Problem& problem = run.problem;
  Point point = problem.new_point();
  point.x = x;
  kernels::fill(point.gradient, 0);
  if (!problem.evaluate_rows(point) || !problem.differentiate_rows(point)) return no_finite_start;
  const Scales scales(point);
  const Vector none(problem.n() + problem.m());
  Random random(1);
  std::optional<ResidualSolution> least;
  for (int tries = 0; tries < 2; ++tries) {
    ResidualSolution found = least_violation(run, point, x, scales.rows);
    if (!least || found.report.residual_norm < least->report.residual_norm) least = std::move(found);
    x = point.x = least->x;
    if (!problem.evaluate_fully(point))
      return Ending{
          Status::non_finite,
          "the objective is not finite where the constraints are best met; add bounds that keep x inside the domain"};
    const KktResiduals residuals = run.judge(point, none);
    if (const auto limit = run.loop().limit_reached()) return Ending{*limit};
    if (residuals.feasibility <= std::max(1e-6, run.tolerance())) return std::nullopt;
    if (tries == 1) {
      if (least->report.status == Status::iteration_limit) return std::nullopt;
      if (problem.m() == problem.linear_rows()) return restore_linear(run, point, residuals, x);
      if (!minimises_violation(problem, point, scales.rows))
        return Ending{Status::stalled,
                      "the violation could still fall, but no step lowers it; is a constraint NaN "
                      "nearby, or its derivative wrong?"};
      run.keep(point, none, residuals);
    }
    for (Index j = 0; j < x.size(); ++j)
      x[j] = pushed_inside(problem.bounds(), j, x[j] + random.uniform(-0.1, 0.1) * (1 + std::abs(x[j])));
  }
  return Ending{Status::primal_infeasible,
                "x minimises the constraints' violation locally; unless they are convex, a feasible point may exist "
                "elsewhere"};
}

}  // namespace orthant::constrained
