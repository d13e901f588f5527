#include "constrained/sqp_subproblem.hpp"

#include "conic/polyhedron.hpp"
#include "conic/qp/diagnosis.hpp"
#include "core/kernels.hpp"
#include "core/short_vectors.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant::constrained {
namespace {

qp::Program linearized(const Problem& problem, const Point& point) {
  qp::Program program;
  problem.linearize(point, program);
  return program;
}

}  // namespace

SqpSubproblem::SqpSubproblem(const Problem& problem, const Point& start)
    : problem_(problem), program_(linearized(problem, start)), set_(program_), multipliers_(program_.lower.size()) {
  set_.propose(std::nullopt);
}

bool SqpSubproblem::set_up(const Point& point, ConstMatrixView H) {
  problem_.linearize(point, program_);
  std::copy(point.gradient.begin(), point.gradient.end(), program_.c.begin());
  std::fill(set_.x.begin(), set_.x.end(), 0.0);
  H_ = H;
  return set_.factorize(H);
}

// Each active side adds stiffness (normal^T d - its bound)^2 / 2, whose gradient is zero wherever it holds.
bool SqpSubproblem::set_up_convexified(const Point& point, Matrix H) {
  const Index n = problem_.n();
  convexified_ = std::move(H);
  if (set_up(point, convexified_)) return true;
  const double largest = kernels::norm_inf(convexified_.values());
  const double size = largest + 1e-4 * kernels::norm_inf(point.gradient) / (1 + kernels::norm_inf(point.x));
  if (!std::isfinite(size)) return false;
  const Matrix given = convexified_;
  Vector normal(n);
  for (const qp::Side side : set_.sides()) {
    kernels::fill(normal, 0);
    side.k < n ? void(normal[side.k] = 1)
               : CsrView(program_.A).for_row(side.k - n, [&](Index j, double entry) { normal[j] = entry; });
    const double squared = kernels::dot(normal, normal);
    const double stiffness = squared > 0 ? 100 * size / squared : 0;
    kernels::axpy(-stiffness * program_.pressed_bound(side.k, side.sign), normal, program_.c);
    for (Index j = 0; j < n; ++j) kernels::axpy(stiffness * normal[j], normal, convexified_.column(j));
  }
  if (set_.factorize(convexified_)) return true;
  // Far from a solution the active set is unsure, and stiffness would cling to it.
  const double unit = size > 0 ? size : 1;
  for (double shift = std::max(1e-8 * unit, last_shift_ / 10); shift < 1e6 * unit; shift *= 4) {
    convexified_ = given;
    for (Index j = 0; j < n; ++j) convexified_(j, j) += shift;
    if (!set_up(point, convexified_)) continue;
    for (Index j = 0; j < n; ++j) convexified_(j, j) += shift;
    last_shift_ = shift;
    return set_up(point, convexified_);
  }
  return false;
}

bool SqpSubproblem::solve() {
  const Index n = problem_.n();
  const auto gradient = [&](ConstVectorView d, VectorView g) {
    for (Index j = 0; j < n; ++j) g[j] = program_.c[j] + brief::dot(&H_(0, j), d.data(), n);
  };
  set_.minimize(gradient);
  set_.skip_none();
  Index changes = 0;
  for (; const auto violated = set_.most_violated(); ++changes) {
    if (changes > 20 * program_.lower.size()) return false;
    if (set_.bring_in(violated->side)) continue;
    if (violated->amount > 1e-10) return false;
    set_.skip(violated->side);
    set_.minimize(gradient);
  }
  if (changes > 0) set_.polish(gradient);
  set_.copy_multipliers(multipliers_);
  return std::isfinite(simd::max_abs(set_.x.data(), n));
}

bool SqpSubproblem::solve_elastic(double price) {
  const Index n = problem_.n();
  qp::Program elastic = qp::elastic_form(program_);
  kernels::scale(price, elastic.c);
  kernels::copy(program_.c, elastic.c.segment(0, n));
  elastic.Q = SparseMatrix(build_by_rows(elastic.n(), elastic.n(), n, [&](Index i, const auto& emit) {
    for (Index j = 0; j < n && i < n; ++j) emit(j, H_(std::min(i, j), std::max(i, j)));
  }));
  const auto [d, report] = solve_subproblem(qp::as_given(std::move(elastic)));
  kernels::copy(d.segment(0, n), set_.x);
  kernels::copy(report.bound_multipliers.segment(0, n), multipliers_.segment(0, n));
  kernels::copy(report.row_multipliers, multipliers_.segment(n, problem_.m()));
  return report.converged();
}

bool SqpSubproblem::correct(const Point& from, const Point& reached) {
  const Index n = problem_.n();
  for (Index i = 0; i < problem_.m(); ++i) {
    const double error = reached.rows[i] - from.rows[i] - row_product(program_.A, i, set_.x.data());
    program_.lower[n + i] -= error;
    program_.upper[n + i] -= error;
  }
  return solve();
}

double SqpSubproblem::violation(Index i) const {
  const double change = row_product(program_.A, i, set_.x.data());
  return std::abs(change - program_.clamp(problem_.n() + i, change));
}

}  // namespace orthant::constrained
