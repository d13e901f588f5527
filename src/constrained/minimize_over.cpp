// The two set methods with their own measures as the judge, or on a polyhedron with the KKT residuals.
#include "constrained/run.hpp"
#include "constrained/set_methods.hpp"
#include "constrained/tables.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace constrained {
namespace {

SetSolution minimize_by(const char* name, const Objective& objective, ConstVectorView x0, const SetOptions& options,
                        double default_tolerance, FunctionRef<Ending(smooth::Evaluator&, SetJudge)> method) {
  validate(options);
  const ScopedThreads threads(options.threads);
  IterationLoop loop(Controls::from(options, default_tolerance, 100'000));
  MinimizeReport counts;
  smooth::Evaluator f(objective, x0, {}, counts);
  SetSolution best{.x = Vector(x0), .report = {}};
  SetReport& report = best.report;
  report.objective = report.stationarity = infinity;
  const auto judge = [&](const SetIterate& at) -> std::optional<Ending> {
    const bool is_done = at.stationarity <= loop.tolerance();
    if (is_done || at.point.value <= report.objective) {
      kernels::copy(at.point.x, best.x);
      report.objective = at.point.value;
      report.stationarity = at.stationarity;
      report.duality_gap = at.gap;
    }
    if (!at.is_start) loop.record(at.stationarity, at.point.x, at.point.value);
    const std::optional<Status> status = is_done ? Status::converged : loop.limit_reached();
    return status ? std::optional(Ending{*status}) : std::nullopt;
  };
  const Ending ending = loop.run([&] { return method(f, judge); }, x0);
  report.method = name;
  report.value_evaluations = counts.value_evaluations;
  report.gradient_evaluations = counts.gradient_evaluations;
  conclude(report, ending, loop);
  return best;
}

}  // namespace

Ending over_polyhedron(Run& run, ConstVectorView x, ConstrainedMethod method) {
  Problem& problem = run.problem;
  Point point = problem.new_point();
  Vector multipliers(problem.n() + problem.m());
  const auto judge = [&](const SetIterate& at) -> std::optional<Ending> {
    static_cast<smooth::Iterate&>(point) = at.point;
    if (!problem.evaluate_rows(point) || !problem.differentiate_rows(point)) return no_progress;
    // Fitting the multipliers takes a QP, so it waits until the method's own measure is small.
    if (problem.m() == 0 || at.stationarity <= std::sqrt(run.tolerance()))
      multipliers = fit_multipliers(problem, point);
    return run.arrive(point, multipliers, at.is_start);
  };
  const qp::Program& bounds = problem.bounds();
  const Polyhedron set{.A = bounds.A,
                       .row_lower = Vector(bounds.lower.segment(problem.n(), problem.m())),
                       .row_upper = Vector(bounds.upper.segment(problem.n(), problem.m())),
                       .lower = Vector(bounds.lower.segment(0, problem.n())),
                       .upper = Vector(bounds.upper.segment(0, problem.n()))};
  if (method == ConstrainedMethod::projected_gradient)
    return projected_gradient(problem.objective(), prox::polyhedron(set), x, 0, judge);
  LinearOracle vertices = oracle::polytope(set);
  vertices.contains = nullptr;
  return frank_wolfe(problem.objective(), vertices, x, FrankWolfeStep::pairwise, judge);
}

}  // namespace constrained

using namespace constrained;

SetSolution minimize_over(const Objective& f, const ProximalOperator& set, ConstVectorView x0,
                          const SetOptions& options) {
  if (!set.model().is_set)
    fail(ErrorCode::invalid_argument, "the operator is not a projection; minimize_composite takes any operator");
  const double tolerance = options.tolerance.value_or(1e-8);
  return minimize_by("projected_gradient", f, x0, options, tolerance,
                     [&](smooth::Evaluator& evaluator, SetJudge judge) {
                       return projected_gradient(evaluator, set, x0, tolerance, judge);
                     });
}

SetSolution minimize_over(const Objective& f, const LinearOracle& set, ConstVectorView x0, const SetOptions& options) {
  return minimize_by("frank_wolfe", f, x0, options, 1e-6, [&](smooth::Evaluator& evaluator, SetJudge judge) {
    return frank_wolfe(evaluator, set, x0, options.step_rule, judge);
  });
}

}  // namespace orthant
