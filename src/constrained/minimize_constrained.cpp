// The course of a constrained solve: choose a method and run it; if it fails, restore feasibility if need be, and
// start it afresh from there.
#include "conic/polyhedron.hpp"
#include "constrained/restoration.hpp"
#include "constrained/tables.hpp"
#include "core/fail.hpp"
#include "orthant/core/threads.hpp"
#include "smooth/line_search.hpp"

namespace orthant {
namespace constrained {
namespace {

bool keeps_feasible(ConstrainedMethod method) { return method >= ConstrainedMethod::projected_gradient; }

ConstrainedMethod choose_method(const Problem& problem, const ConstrainedOptions& options) {
  if (keeps_feasible(options.method) && problem.m() > problem.linear_rows()) {
    fail(ErrorCode::invalid_argument, "method {} takes only linear constraints",
         name_of(options.method, constrained_method_names));
  }
  if (options.method != ConstrainedMethod::automatic) return options.method;
  if (problem.n() <= 200 && problem.m() <= 2000) return ConstrainedMethod::sqp;
  const bool has_hessians = problem.has_hessians() && options.hessian != HessianSource::quasi_newton;
  return has_hessians || problem.n() <= 200 ? ConstrainedMethod::interior_point
                                            : ConstrainedMethod::augmented_lagrangian;
}

Ending run_feasible_method(Run& run, ConstrainedMethod method, ConstVectorView x) {
  return method == ConstrainedMethod::rosen ? constrained::rosen(run, x) : over_polyhedron(run, x, method);
}

/// A projection lands on the edge of the set, which may be that of the objective's domain too. So if nothing is
/// finite there, it projects again within narrower bounds.
Ending run_from_projection(Run& run, ConstrainedMethod method, ConstVectorView x) {
  Polyhedron set = completed(run.problem.given().linear, x.size());
  QpSolution nearest = project_onto(set, x);
  if (nearest.report.status == Status::primal_infeasible) return contradiction;
  const Ending ending = run_feasible_method(run, method, nearest.x);
  if (ending.status != Status::non_finite || run.best().report.objective < infinity) return ending;
  const qp::Program& bounds = run.problem.bounds();
  for (const double share : {1.0, 1e-3, 1e-6}) {
    const auto narrowed = [&](Index k, double bound) {
      return std::isfinite(bound) ? bound + share * (pushed_inside(bounds, k, bound) - bound) : bound;
    };
    for (Index k = 0; k < bounds.lower.size(); ++k) {
      (k < x.size() ? set.lower[k] : set.row_lower[k - x.size()]) = narrowed(k, bounds.lower[k]);
      (k < x.size() ? set.upper[k] : set.row_upper[k - x.size()]) = narrowed(k, bounds.upper[k]);
    }
    nearest = project_onto(set, x);
    if (nearest.report.converged()) return run_feasible_method(run, method, nearest.x);
  }
  return ending;
}

Ending run_method(Run& run, ConstrainedMethod method, ConstVectorView x) {
  if (method == ConstrainedMethod::sqp) return constrained::sqp(run, x);
  if (method == ConstrainedMethod::interior_point) return constrained::interior_point(run, x);
  if (method == ConstrainedMethod::barrier) return constrained::barrier(run, x);
  if (method == ConstrainedMethod::augmented_lagrangian) return constrained::augmented_lagrangian(run, x);
  return run_from_projection(run, method, x);
}

bool has_failed(Ending ending) {
  return ending.status == Status::stalled || ending.status == Status::line_search_failed;
}

Ending run_with_restoration(Run& run, ConstrainedMethod method, ConstVectorView x0) {
  constexpr int most_restarts = 5;
  Ending ending = run_method(run, method, x0);
  Vector x;
  for (int done = 0; has_failed(ending); ++done) {
    const bool has_moved = !(std::exchange(x, run.last_x()) == run.last_x());
    const bool needs_restoring = run.problem.m() > 0 && run.last().feasibility > run.tolerance();
    if (run.confirms_best()) return {Status::converged};
    if (done == most_restarts || !has_moved) return ending;
    const bool was_feasible = run.best().report.residuals.feasibility <= 1e-6;
    const Vector feasible = run.best().x;
    if (const auto verdict = needs_restoring ? restore_feasibility(run, x) : std::nullopt) {
      if (verdict->status != Status::primal_infeasible || !was_feasible) return *verdict;
      x = feasible;
    }
    ending = run_method(run, method, x);
  }
  return ending;
}

}  // namespace
}  // namespace constrained

ConstrainedSolution minimize_constrained(const NonlinearProgram& program, ConstVectorView x0,
                                         const ConstrainedOptions& options) {
  using namespace constrained;
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  Problem problem(program, x0);
  ConstrainedMethod method = choose_method(problem, options);
  IterationLoop loop(
      Controls::from(options, problem.has_derivatives() ? 1e-8 : 1e-6, keeps_feasible(method) ? 100'000 : 3000), clock);
  const bool is_exact =
      options.hessian == HessianSource::automatic ? problem.has_hessians() : options.hessian == HessianSource::exact;
  const std::optional<std::string> crossed = qp::find_crossed_bounds(problem.bounds());
  std::optional<Vector> way_on;
  const auto solve_from = [&](ConstVectorView start) {
    Run run(problem, loop, start, is_exact);
    if (keeps_feasible(method) || method == ConstrainedMethod::barrier) run.stay_feasible();
    const auto iterate = [&] {
      if (crossed) return Ending{Status::primal_infeasible, *crossed};
      Ending ending = run_with_restoration(run, method, start);
      if (has_failed(ending) && options.method == ConstrainedMethod::automatic && method == ConstrainedMethod::sqp) {
        method = ConstrainedMethod::interior_point;
        ending = run_with_restoration(run, method, start);
      }
      const bool has_given_up =
          has_failed(ending) || (ending.status == Status::iteration_limit && loop.iterations() > 0);
      if (has_given_up && run.passes_with_fitted_multipliers()) ending = {Status::converged};
      // Steps that never follow a negative curvature also creep, or stall, on their way to a saddle point.
      if (ending.status == Status::converged || has_failed(ending)) way_on = run.way_off_saddle();
      return ending;
    };
    const Ending ending = loop.run(iterate, start);
    return std::move(run).solution(ending);
  };
  ConstrainedSolution answer = solve_from(x0);
  while (way_on) {
    const Vector start = std::move(*way_on);
    way_on.reset();
    ConstrainedSolution next = solve_from(start);
    const bool is_lower = next.report.objective < answer.report.objective - smooth::noise_in(answer.report.objective);
    if (!is_lower) way_on.reset();
    if (!is_lower && next.report.converged() && answer.report.converged())
      conclude(next.report, {Status::stalled, "x is a saddle point that the method returns to; try another start"},
               loop);
    answer = std::move(next);
  }
  answer.report.method = name_of(method, constrained_method_names);
  return answer;
}

}  // namespace orthant
