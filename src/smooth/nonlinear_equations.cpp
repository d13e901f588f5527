// Newton's method for r(x) = 0, backtracking on |r|. Where the Jacobian is singular, the step is the shortest that
// fits best.
#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"
#include "smooth/residual_evaluator.hpp"
#include "smooth/stopping/backtrack.hpp"
#include "smooth/tables.hpp"

namespace orthant {
namespace {

using namespace smooth;

/// The p with J p = r.
Vector newton_correction(const auto& J, ConstVectorView r) {
  try {
    Solution exact = solve(J, r);
    if (exact.report.converged()) return std::move(exact.x);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular) throw;
  }
  return least_squares(J, r).x;
}

bool shorten_residual(ResidualEvaluator& evaluator, ConstVectorView correction, double shortest, ResidualPoint& point) {
  ResidualPoint next = point;
  const auto change_at = [&](double length) {
    kernels::copy(point.x, next.x);
    kernels::axpy(-length, correction, next.x);
    if (next.x == point.x || find_non_finite(next.x) >= 0) return infinity;
    evaluator.evaluate(next);
    return next.norm - point.norm;
  };
  const auto is_shorter = [&] { return next.norm < point.norm; };
  if (!stopping::backtrack({.slope = -point.norm, .shortest = shortest}, change_at, is_shorter)) return false;
  point = std::move(next);
  return true;
}

/// Whether only the last digits of each variable would change. For a root at zero, those of its start.
bool is_negligible(ConstVectorView correction, ConstVectorView x, ConstVectorView x0) {
  for (Index j = 0; j < x.size(); ++j) {
    if (std::abs(correction[j]) > 1e-13 * std::max(std::abs(x[j]), 1e-3 * std::abs(x0[j]))) return false;
  }
  return true;
}

Ending iterate(ResidualEvaluator& evaluator, ResidualPoint& point, bool polishes, IterationLoop& loop,
               ResidualReport& report) {
  evaluator.evaluate(point);
  const double first_norm = point.norm;
  if (first_norm == infinity)
    return {Status::non_finite, "a residual is not finite at the start; start inside the domain"};
  const Vector x0 = point.x;
  Vector gradient(point.x.size());
  while (true) {
    const bool meets_tolerance = point.norm <= loop.tolerance() * first_norm;
    if (point.norm == 0 || (meets_tolerance && !polishes)) return {Status::converged};
    if (const auto limit = loop.limit_reached()) return {*limit};
    const std::optional<Jacobian> J = evaluator.jacobian(point);
    if (!J) return {Status::non_finite, "the Jacobian is not finite; check it, or start elsewhere"};
    as_operator(*J).apply(point.r, gradient, Transpose::yes);
    report.gradient_norm = kernels::norm_inf(gradient);

    const Vector correction = std::visit([&](const auto& matrix) { return newton_correction(matrix, point.r); }, *J);
    Vector left = as_operator(*J) * correction;
    kernels::axpy(-1, point.r, left);
    // The correction says how far a root is, provided that it removes the residual.
    const bool points_to_root = kernels::norm2(left) <= point.norm / 2;
    if (points_to_root && is_negligible(correction, point.x, x0)) return {Status::converged};
    const double distance =
        kernels::norm_inf(correction) / std::max(kernels::norm_inf(point.x), 1e-3 * kernels::norm_inf(x0));
    const bool is_near = meets_tolerance && points_to_root && distance <= 1e-5;
    if (is_near && point.norm <= 1e-30 * first_norm && distance <= 1e-13) return {Status::converged};
    if (!shorten_residual(evaluator, correction, is_near ? 1e-3 : 1e-14, point)) {
      if (is_near || (points_to_root && distance <= 1e-13)) return {Status::converged};
      return {Status::line_search_failed, "no step shortens the residual; there may be no root near x"};
    }
    loop.record(point.norm / first_norm, point.x, point.norm * point.norm / 2);
  }
}

}  // namespace

ResidualSolution solve_nonlinear(const Residuals& equations, ConstVectorView x0, const ResidualOptions& options) {
  validate(options);
  IterationLoop loop(Controls::from(options, 1e-10, 500));
  const ScopedThreads threads(options.threads);
  require_match("the system", equations.count, "equations", "x0", x0.size(), "entries");
  if (!options.lower.empty() || !options.upper.empty())
    fail(ErrorCode::unsupported, "solve_nonlinear takes no bounds; nonlinear_least_squares does");
  ResidualReport report;
  report.method = "newton";
  ResidualEvaluator evaluator(equations, x0, {}, report);
  ResidualPoint point{.x = Vector(x0), .r = {}};
  conclude(report, loop.run([&] { return iterate(evaluator, point, !options.tolerance, loop, report); }, x0), loop);
  report.residual_norm = point.norm;
  report.objective = point.norm * point.norm / 2;
  return {.x = std::move(point.x), .report = std::move(report)};
}

}  // namespace orthant
