#include "conic/polyhedron.hpp"

#include "conic/qp/program.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"

namespace orthant {

QuadraticProgram program_over(const Polyhedron& set, Index variables) {
  return {.c = Vector(variables),
          .A = set.A,
          .row_lower = set.row_lower,
          .row_upper = set.row_upper,
          .lower = set.lower,
          .upper = set.upper};
}

std::optional<Index> dimension_of(const Polyhedron& set) {
  const Index size = std::max({set.A.cols(), set.lower.size(), set.upper.size()});
  return size > 0 ? std::optional(size) : std::nullopt;
}

Polyhedron completed(const Polyhedron& set, Index variables) {
  if (set.A.rows() > 0 || set.A.cols() > 0) require_match("A", set.A.cols(), "columns", "x", variables, "entries");
  if (!set.lower.empty()) require_match("lower", set.lower.size(), "entries", "x", variables, "entries");
  if (!set.upper.empty()) require_match("upper", set.upper.size(), "entries", "x", variables, "entries");
  QuadraticProgram form = qp::as_given(qp::standard_form(program_over(set, variables)));
  return {std::move(form.A), std::move(form.row_lower), std::move(form.row_upper), std::move(form.lower),
          std::move(form.upper)};
}

QpSolution solve_subproblem(const QuadraticProgram& program, ConstVectorView start) {
  QpSolution answer = optimize(program, {.tolerance = 1e-10, .start = start});
  QpReport& report = answer.report;
  const double error = std::max({report.primal_residual, report.dual_residual, report.duality_gap});
  if (error <= 1e-6 && report.certificate.empty()) report.status = Status::converged;
  return answer;
}

QpSolution project_onto(const Polyhedron& set, ConstVectorView v) {
  QuadraticProgram nearest = program_over(set, v.size());
  nearest.Q = SparseMatrix::identity(v.size());
  kernels::axpby(-1, v, 0, nearest.c);
  return solve_subproblem(nearest, v);
}

}  // namespace orthant
