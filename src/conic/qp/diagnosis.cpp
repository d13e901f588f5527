#include "conic/qp/diagnosis.hpp"

#include "conic/qp/methods.hpp"
#include "conic/qp/sharpen.hpp"
#include "core/kernels.hpp"
#include "sparse/algebra.hpp"

namespace orthant::qp {
namespace {

/// Runs the interior-point method until `settles` accepts one of its points, or for as long as it gains.
Point solve_auxiliary(const Program& program, IterationLoop& loop, std::function<bool(const Point&)> settles) {
  Attempt attempt(program, {.tolerance = 1e-3, .shows_points = false, .settles = std::move(settles)}, loop);
  KktSolver kkt;
  kkt.load(attempt.program());
  static_cast<void>(interior_point(attempt, kkt));
  return attempt.best();
}

Program recession_form(const Program& program) {
  const Index n = program.n();
  Program cone{.Q = SparseMatrix(n, n),
               .c = program.c,
               .A = stack(program.A, program.Q),
               .lower = Vector(program.lower.size() + n),
               .upper = Vector(program.lower.size() + n)};
  for (Index k = 0; k < program.lower.size(); ++k) {
    const double reach = k < n ? 1 : infinity;
    if (program.lower[k] == -infinity) cone.lower[k] = -reach;
    if (program.upper[k] == infinity) cone.upper[k] = reach;
  }
  return cone;
}

/// The constraints on a move from x. Each row is widened by the rounding error of its value there.
Program moves_from(const Program& program, ConstVectorView x) {
  const Index n = program.n();
  Program moves{
      .Q = SparseMatrix(n, n), .c = Vector(n), .A = program.A, .lower = program.lower, .upper = program.upper};
  for (Index k = 0; k < program.lower.size(); ++k) {
    double value = k < n ? x[k] : 0;
    double error = 0;
    if (k >= n) {
      CsrView(program.A).for_row(k - n, [&](Index j, double entry) {
        value += entry * x[j];
        error += 4 * epsilon * std::abs(entry * x[j]);
      });
    }
    moves.lower[k] = moves.lower[k] - value - error;
    moves.upper[k] = moves.upper[k] - value + error;
  }
  return moves;
}

}  // namespace

Program elastic_form(const Program& program) {
  const Index n = program.n();
  const Index m = program.m();
  IndexVector first_elastic(m + 1, n);
  for (Index i = 0; i < m; ++i) {
    const Index sides = (program.lower[n + i] > -infinity ? 1 : 0) + (program.upper[n + i] < infinity ? 1 : 0);
    first_elastic[i + 1] = first_elastic[i] + sides;
  }
  const Index size = first_elastic[m];
  const CsrView A(program.A);
  const auto row = [&](Index i, const auto& emit) {
    A.for_row(i, emit);
    if (program.lower[n + i] > -infinity) emit(first_elastic[i], 1.0);
    if (program.upper[n + i] < infinity) emit(first_elastic[i + 1] - 1, -1.0);
  };
  Program elastic{.Q = SparseMatrix(size, size),
                  .c = Vector(size, 1),
                  .A = SparseMatrix(build_by_rows(m, size, mean_row_length(A), row)),
                  .lower = Vector(size + m),
                  .upper = Vector(size + m, infinity)};
  kernels::fill(elastic.c.segment(0, n), 0);
  for (Index k = 0; k < n + m; ++k) {
    elastic.lower[k < n ? k : size + k - n] = program.lower[k];
    elastic.upper[k < n ? k : size + k - n] = program.upper[k];
  }
  return elastic;
}

Feasibility find_feasible_point(Attempt& attempt, IterationLoop& loop) {
  const Program& program = attempt.program();
  const Program elastic = elastic_form(program);
  Feasibility found{.verdict = Feasibility::Verdict::unknown, .x = {}};
  const Point last = solve_auxiliary(elastic, loop, [&](const Point& point) {
    const ConstVectorView x = point.x.segment(0, program.n());
    if (attempt.submit_infeasibility(point.multipliers.segment(elastic.n(), program.m()), x)) {
      found.verdict = Feasibility::Verdict::infeasible;
    } else if (attempt.is_feasible(x)) {
      found.verdict = Feasibility::Verdict::feasible;
    }
    return found.verdict != Feasibility::Verdict::unknown;
  });
  found.x = Vector(last.x.segment(0, program.n()));
  return found;
}

std::optional<Vector> find_contradiction_near(const Program& program, ConstVectorView x, IterationLoop& loop) {
  const Program moves = moves_from(program, x);
  Attempt attempt(moves, {.tolerance = loop.tolerance(), .shows_points = false}, loop);
  const Feasibility found = find_feasible_point(attempt, loop);
  if (found.verdict != Feasibility::Verdict::infeasible) {
    attempt.replace_best(found.x);
    return attempt.best_violation() <= loose_factor * loop.tolerance() ? std::nullopt : std::optional(Vector());
  }
  Vector weights = sharpened(transpose(program.A), attempt.certificate());
  return proves_infeasible(program, weights, x, certificate_tolerance) ? std::move(weights) : Vector();
}

bool find_endless_descent(Attempt& attempt, IterationLoop& loop) {
  bool found = false;
  solve_auxiliary(recession_form(attempt.program()), loop,
                  [&](const Point& point) { return found = attempt.submit_unboundedness(point.x); });
  return found;
}

}  // namespace orthant::qp
