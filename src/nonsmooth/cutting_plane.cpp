// Kelley's method: go to the minimum of the model of all cuts, which is also a lower bound. While the model has no
// minimum, a box of growing size around the best point supplies the next one.
#include "conic/polyhedron.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/convex_run.hpp"
#include "nonsmooth/cuts.hpp"

namespace orthant::nonsmooth {
namespace {

/// An infinite value gives no cut. A point on the way there either is lower than the centre, or cuts the goal off.
bool evaluate_towards(ConvexRun& run, const CutModel& model, ConstVectorView goal, double length,
                      smooth::Iterate& point) {
  for (int halvings = 0; halvings < 60; ++halvings) {
    model.recover_point(goal, std::ldexp(length, -halvings), point.x);
    if (run.evaluate(point)) return point.x != model.centre() || halvings == 0;
  }
  return false;
}

}  // namespace

Ending cutting_plane_method(ConvexRun& run) {
  smooth::Iterate point(run.size());
  if (const auto failure = run.start(point)) return *failure;
  CutModel model(point, run.constraints());
  const double length = run.first_length();
  double fall = length * kernels::norm2(point.gradient);
  for (double reach = 1;;) {
    if (const auto ending = run.ending()) return *ending;
    QuadraticProgram lp = model.program(length, fall);
    QpSolution lowest = solve_subproblem(lp);
    const bool is_enclosed = lowest.report.converged();
    if (is_enclosed) {
      run.raise_bound(model.centre_value() + fall * std::min(lowest.report.dual_objective, lowest.report.objective));
      if (const auto ending = run.ending()) return *ending;
    }
    const bool needs_box = !is_enclosed || kernels::norm_inf(lowest.x.segment(0, run.size())) > 1e3 * reach;
    if (needs_box) {
      for (Index j = 0; j < run.size(); ++j) {
        lp.lower[j] = std::max(lp.lower[j], -reach);
        lp.upper[j] = std::min(lp.upper[j], reach);
      }
      lowest = solve_subproblem(lp);
      if (!lowest.report.converged())
        return {Status::stalled,
                "the LP of the cuts has become too ill-conditioned; loosen tolerance, or rescale the variables"};
    }
    if (!evaluate_towards(run, model, lowest.x, length, point)) return left_domain;
    if (needs_box && point.value < model.centre_value()) reach *= 2;
    if (reach > 1e15)
      return {Status::stalled,
              "the objective keeps falling, and may be unbounded; look for a missing bound or a wrong sign"};
    if (is_enclosed) fall = std::max(model.centre_value() - run.best().report.lower_bound, run.enough());
    if (point.value < model.centre_value()) model.move_centre(point);
    model.add(point);
    if (model.overshoot() > 100 * run.enough()) return not_convex;
    run.count_iteration();
  }
}

}  // namespace orthant::nonsmooth
