#include "nonsmooth/convex_run.hpp"

#include "conic/polyhedron.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/tables.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace nonsmooth {

ConvexRun::ConvexRun(const Objective& f, ConstVectorView x0, const Polyhedron& constraints,
                     const ConvexOptions& options)
    : options_(options),
      loop_(Controls::from(options, 1e-7, options.method == ConvexMethod::subgradient ? 10'000 : 2000)),
      f_(f, x0, {}, counts_),
      constraints_(completed(constraints, x0.size())) {
  if (!f_.has_gradient())
    fail(ErrorCode::invalid_argument, "the objective needs a subgradient; finite differences give none at a kink");
  best_.x = Vector(x0);
  best_.report.objective = infinity;
}

bool ConvexRun::project(VectorView x) const {
  const Polyhedron& set = constraints_;
  if (set.A.rows() == 0) {
    for (Index j = 0; j < size(); ++j) x[j] = std::min(std::max(x[j], set.lower[j]), set.upper[j]);
    return std::equal(set.lower.begin(), set.lower.end(), set.upper.begin(), std::less_equal<>());
  }
  const QpSolution nearest = project_onto(set, x);
  kernels::copy(nearest.x, x);
  return nearest.report.converged();
}

std::optional<Ending> ConvexRun::start(smooth::Iterate& point) {
  kernels::copy(best_.x, point.x);
  if (!project(point.x))
    return Ending{Status::primal_infeasible, "no point meets the constraints; look for two that contradict each other"};
  if (!evaluate(point)) return left_domain;
  first_length_ = options_.step_size.value_or(1 + kernels::norm2(point.x));
  first_change_ = kernels::norm2(point.gradient) * (1 + kernels::norm2(point.x));
  return std::nullopt;
}

bool ConvexRun::evaluate(smooth::Iterate& point) {
  if (find_non_finite(point.x) >= 0) return false;
  f_.evaluate(point);
  if (!std::isfinite(point.value) || find_non_finite(point.gradient) >= 0) return false;
  if (point.value < best_.report.objective) {
    kernels::copy(point.x, best_.x);
    best_.report.objective = point.value;
    best_.report.local_bound.reset();
  }
  if (kernels::norm_inf(point.gradient) == 0) raise_bound(point.value);
  return true;
}

void ConvexRun::raise_bound(double bound) { best_.report.lower_bound = std::max(best_.report.lower_bound, bound); }

// Neither a constant in f nor tiny units make the test easier.
double ConvexRun::scale() const {
  return std::min(std::abs(best_.report.objective), first_change_) + std::min(1.0, first_change_);
}

double ConvexRun::gap() const {
  const ConvexReport& report = best_.report;
  const double bound =
      std::max({report.lower_bound, report.local_bound.value_or(-infinity), options_.optimum.value_or(-infinity)});
  return report.objective <= bound ? 0 : (report.objective - bound) / scale();
}

std::optional<Ending> ConvexRun::ending() {
  const ConvexReport& report = best_.report;
  const double slack = 10 * std::max(enough(), 1e-7 * scale()) + 1e-12 * std::abs(report.objective);
  if (report.objective < options_.optimum.value_or(-infinity) - slack)
    return Ending{Status::stalled, "the objective has fallen below the optimum that was given; give a lower one"};
  if (report.objective < report.lower_bound - slack) return not_convex;
  if (gap() <= loop_.tolerance()) return Ending{Status::converged};
  if (const auto limit = loop_.limit_reached()) return Ending{*limit};
  return std::nullopt;
}

ConvexSolution ConvexRun::solution(Ending ending) && {
  ConvexReport& report = best_.report;
  report.gap = std::isfinite(report.objective) ? gap() : infinity;
  if (ending.status == Status::converged) report.lower_bound = std::min(report.lower_bound, report.objective);
  report.evaluations = counts_.value_evaluations;
  report.method = name_of(options_.method, convex_method_names);
  conclude(report, ending, loop_);
  return std::move(best_);
}

}  // namespace nonsmooth

ConvexSolution minimize_convex(const Objective& f, ConstVectorView x0, const Polyhedron& constraints,
                               const ConvexOptions& options) {
  using namespace nonsmooth;
  validate(options);
  if (options.step_rule == StepRule::polyak && !options.optimum)
    fail(ErrorCode::invalid_argument, "step_rule polyak needs the optimum; target_level does without");
  const ScopedThreads threads(options.threads);
  ConvexRun run(f, x0, constraints, options);
  const auto iterate = [&] {
    if (options.method == ConvexMethod::subgradient) return subgradient_method(run);
    return options.method == ConvexMethod::bundle ? bundle_method(run) : cutting_plane_method(run);
  };
  const Ending ending = run.loop().run(iterate, x0);
  return std::move(run).solution(ending);
}

ConvexSolution minimize_convex(const Objective& f, ConstVectorView x0, const ConvexOptions& options) {
  return minimize_convex(f, x0, Polyhedron{}, options);
}

}  // namespace orthant
