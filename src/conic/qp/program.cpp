#include "conic/qp/program.hpp"

#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "sparse/algebra.hpp"
#include "sparse/properties.hpp"

namespace orthant::qp {
namespace {

SparseMatrix checked_matrix(const char* name, const SparseMatrix& given, Index empty_rows, Index cols) {
  if (given.rows() == 0 && given.cols() == 0) return SparseMatrix(empty_rows, cols);
  require_match(name, given.cols(), "columns", "c", cols, "entries");
  require_finite(name, given);
  return given;
}

}  // namespace

void copy_bounds(const char* name, ConstVectorView given, double absent, const char* owner, const char* unit,
                 VectorView to) {
  constexpr double no_bound = 1e20;
  if (!given.empty()) require_match(name, given.size(), "entries", owner, to.size(), unit);
  for (Index k = 0; k < to.size(); ++k) {
    to[k] = given.empty() || (absent > 0 ? given[k] : -given[k]) >= no_bound ? absent : given[k];
    if (std::isnan(to[k]) || to[k] == -absent)
      fail(ErrorCode::non_finite, "{}[{}] is {}, but must be a number or {}", name, k, to[k], absent);
  }
}

Program standard_form(const QuadraticProgram& given) {
  const Index n = given.c.size();
  const Index m = given.A.rows();
  require_finite("c", given.c);
  if (!std::isfinite(given.constant)) fail(ErrorCode::non_finite, "constant is {}, but must be finite", given.constant);
  Program program{.Q = checked_matrix("Q", given.Q, n, n),
                  .c = given.c,
                  .constant = given.constant,
                  .A = checked_matrix("A", given.A, 0, n),
                  .lower = Vector::uninitialized(n + m),
                  .upper = Vector::uninitialized(n + m)};
  require_symmetric("Q", program.Q);
  copy_bounds("lower", given.lower, -infinity, "c", "entries", program.lower.segment(0, n));
  copy_bounds("upper", given.upper, infinity, "c", "entries", program.upper.segment(0, n));
  copy_bounds("row_lower", given.row_lower, -infinity, "A", "rows", program.lower.segment(n, m));
  copy_bounds("row_upper", given.row_upper, infinity, "A", "rows", program.upper.segment(n, m));
  if (given.maximize) {
    kernels::scale(-1, program.Q.values());
    kernels::scale(-1, program.c);
    program.constant = -program.constant;
  }
  return program;
}

std::vector<Bound> inequalities_of(const Program& program) {
  std::vector<Bound> bounds;
  for (Index k = 0; k < program.lower.size(); ++k) {
    if (program.is_equality(k)) continue;
    if (program.lower[k] > -infinity) bounds.push_back({.k = k, .sign = 1, .value = program.lower[k]});
    if (program.upper[k] < infinity) bounds.push_back({.k = k, .sign = -1, .value = program.upper[k]});
  }
  return bounds;
}

std::optional<std::string> find_crossed_bounds(const Program& program) {
  for (Index k = 0; k < program.lower.size(); ++k) {
    if (program.lower[k] <= program.upper[k]) continue;
    const bool is_row = k >= program.n();
    return fmt::format("the lower bound {} of {} {} (from 0) is above its upper bound {}", program.lower[k],
                       is_row ? "row" : "variable", is_row ? k - program.n() : k, program.upper[k]);
  }
  return std::nullopt;
}

QuadraticProgram as_given(Program program) {
  const Index n = program.n();
  const Index m = program.m();
  return {.Q = std::move(program.Q),
          .c = std::move(program.c),
          .constant = program.constant,
          .A = std::move(program.A),
          .row_lower = Vector(program.lower.segment(n, m)),
          .row_upper = Vector(program.upper.segment(n, m)),
          .lower = Vector(program.lower.segment(0, n)),
          .upper = Vector(program.upper.segment(0, n))};
}

Vector gradient_at(const Program& program, ConstVectorView x) {
  if (program.is_linear()) return program.c;
  Vector gradient = program.Q * x;
  kernels::axpy(1, program.c, gradient);
  return gradient;
}

}  // namespace orthant::qp
