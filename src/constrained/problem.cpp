#include "constrained/problem.hpp"

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "smooth/differences.hpp"
#include "smooth/hessian.hpp"
#include "sparse/algebra.hpp"
#include "sparse/properties.hpp"

namespace orthant::constrained {
namespace {

qp::Program gather_bounds(const NonlinearProgram& program, Index n) {
  const Polyhedron& linear = program.linear;
  const Index rows = linear.A.rows();
  const Index count = program.constraints.count;
  if (count < 0 || (count > 0) != static_cast<bool>(program.constraints.values))
    fail(ErrorCode::invalid_argument, "the constraints need both their values and a count above 0, or neither");
  if (rows > 0) require_match("A", linear.A.cols(), "columns", "x0", n, "entries");
  if (rows > 0) require_finite("A", linear.A);
  qp::Program all{.Q = {},
                  .c = Vector(n),
                  .A = rows > 0 ? SparseMatrix(linear.A) : SparseMatrix(0, n),
                  .lower = Vector::uninitialized(n + rows + count),
                  .upper = Vector::uninitialized(n + rows + count)};
  qp::copy_bounds("lower", linear.lower, -infinity, "x0", "entries", all.lower.segment(0, n));
  qp::copy_bounds("upper", linear.upper, infinity, "x0", "entries", all.upper.segment(0, n));
  qp::copy_bounds("row_lower", linear.row_lower, -infinity, "A", "rows", all.lower.segment(n, rows));
  qp::copy_bounds("row_upper", linear.row_upper, infinity, "A", "rows", all.upper.segment(n, rows));
  qp::copy_bounds("constraint_lower", program.constraint_lower, -infinity, "the program", "constraints",
                  all.lower.segment(n + rows, count));
  qp::copy_bounds("constraint_upper", program.constraint_upper, infinity, "the program", "constraints",
                  all.upper.segment(n + rows, count));
  return all;
}

smooth::Box box_of(const qp::Program& bounds) {
  if (qp::find_crossed_bounds(bounds)) return {};
  return {bounds.lower.segment(0, bounds.n()), bounds.upper.segment(0, bounds.n()), bounds.n()};
}

SparseMatrix as_sparse(Hessian H) {
  if (auto* sparse = std::get_if<SparseMatrix>(&H)) return std::move(*sparse);
  return with_full_pattern(smooth::to_dense(H));
}

}  // namespace

SparseMatrix with_full_pattern(ConstMatrixView A) {
  return SparseMatrix(build_by_rows(A.rows(), A.cols(), A.cols(), [&](Index i, const auto& emit) {
    for (Index j = 0; j < A.cols(); ++j) emit(j, A(i, j));
  }));
}

double pushed_inside(const qp::Program& bounds, Index k, double value, double scale) {
  const double lower = scale * bounds.lower[k];
  const double upper = scale * bounds.upper[k];
  const auto margin = [&](double bound) { return 0.01 * std::min(std::max(1.0, std::abs(bound)), upper - lower); };
  if (lower > -infinity) value = std::max(value, lower + margin(lower));
  if (upper < infinity) value = std::min(value, upper - margin(upper));
  return value;
}

void lagrangian_gradient(const Point& point, double weight, ConstVectorView y, VectorView gradient) {
  for (Index j = 0; j < gradient.size(); ++j) gradient[j] = weight * point.gradient[j];
  const CsrView J(point.jacobian);
  for (Index i = 0; i < J.rows; ++i) {
    if (y[i] != 0) J.for_row(i, [&](Index j, double entry) { gradient[j] -= y[i] * entry; });
  }
}

Problem::Problem(const NonlinearProgram& program, ConstVectorView x0)
    : given_(program),
      bounds_(gather_bounds(program, x0.size())),
      objective_(program.objective, x0, box_of(bounds_), counts_) {
  if (program.constraints.count == 0) return;
  constraints_.emplace(program.constraints, x0, objective_.box(), constraint_counts_);
  constraint_point_ = {.x = Vector(n()), .r = Vector(program.constraints.count)};
}

bool Problem::has_derivatives() const {
  return objective_.has_gradient() && (!constraints_ || given_.constraints.jacobian);
}

bool Problem::has_hessians() const { return given_.objective.hessian && (!constraints_ || given_.constraint_hessian); }

bool Problem::evaluate_rows(Point& point) {
  for (Index j = 0; j < n(); ++j) {
    if (!std::isfinite(point.x[j])) return false;
    point.x[j] = bounds_.clamp(j, point.x[j]);
  }
  if (linear_rows() > 0) bounds_.A.apply(point.x, point.rows.segment(0, linear_rows()));
  if (constraints_)
    call_user(given_.constraints.values, point.x, point.rows.segment(linear_rows(), m() - linear_rows()));
  return find_non_finite(point.rows) < 0;
}

bool Problem::evaluate(Point& point) {
  point.value = infinity;
  if (evaluate_rows(point)) objective_.begin(point);
  return std::isfinite(point.value);
}

bool Problem::differentiate_rows(Point& point) {
  if (!constraints_) {
    if (point.jacobian.cols() != n() || point.jacobian.rows() != m()) point.jacobian = bounds_.A;
    return true;
  }
  std::copy_n(point.x.data(), n(), constraint_point_.x.data());
  std::copy(point.rows.begin() + linear_rows(), point.rows.end(), constraint_point_.r.data());
  std::optional<Jacobian> J = constraints_->jacobian(constraint_point_);
  if (!J) return false;
  const Matrix* dense = std::get_if<Matrix>(&*J);
  if (dense != nullptr && point.jacobian.nonzeros() == bounds_.A.nonzeros() + dense->values().size()) {
    double* next = point.jacobian.values().data() + bounds_.A.nonzeros();
    for (Index i = 0; i < dense->rows(); ++i) {
      for (Index j = 0; j < n(); ++j) *next++ = (*dense)(i, j);
    }
    return true;
  }
  point.jacobian = dense != nullptr ? with_full_pattern(*dense) : std::get<SparseMatrix>(std::move(*J));
  if (linear_rows() > 0) point.jacobian = stack(bounds_.A, point.jacobian);
  return true;
}

bool Problem::differentiate(Point& point) {
  objective_.finish(point);
  return find_non_finite(point.gradient) < 0 && differentiate_rows(point);
}

Vector Problem::inside_bounds(ConstVectorView x) const {
  Vector inside(x);
  for (Index j = 0; j < n(); ++j) inside[j] = pushed_inside(bounds_, j, x[j]);
  return inside;
}

std::optional<Point> Problem::start_at(ConstVectorView x) {
  Point point = new_point();
  kernels::copy(x, point.x);
  if (evaluate_fully(point)) return point;
  const bool has_moved = !(std::exchange(point.x, inside_bounds(x)) == point.x);
  if (has_moved && evaluate_fully(point)) return point;
  return std::nullopt;
}

Matrix Problem::difference_hessian(const Point& point, double weight, ConstVectorView y) {
  require_memory("the dense Hessian", 32 * static_cast<double>(n()) * static_cast<double>(n()));
  Point moved = new_point();
  const auto gradient_at = [&](ConstVectorView x, VectorView gradient) {
    kernels::copy(x, moved.x);
    if (weight == 0) kernels::fill(moved.gradient, 0);
    const bool is_finite = weight == 0 ? evaluate_rows(moved) && differentiate_rows(moved) : evaluate_fully(moved);
    is_finite ? lagrangian_gradient(moved, weight, y, gradient) : kernels::fill(gradient, infinity);
  };
  Vector centre(n());
  lagrangian_gradient(point, weight, y, centre);
  // A gradient that is itself a difference is noisy, and takes wider steps.
  Vector typical(n(), 0.1);
  for (Index j = 0; j < n() && !has_derivatives(); ++j) typical[j] = 20 * std::max(0.1, std::abs(point.x[j]));
  Matrix H(n(), n());
  smooth::differentiate(gradient_at, point.x, centre, typical, objective_.box(), H, smooth::Order::second);
  for (Index j = 0; j < n(); ++j) {
    for (Index i = 0; i < j; ++i) H(i, j) = H(j, i) = (H(i, j) + H(j, i)) / 2;
  }
  return H;
}

SparseMatrix Problem::hessian(const Point& point, double weight, ConstVectorView y) {
  if (!has_hessians()) return with_full_pattern(difference_hessian(point, weight, y));
  SparseMatrix H = weight == 0 ? SparseMatrix(n(), n()) : as_sparse(objective_.hessian(point));
  if (!constraints_) return weight * std::move(H);
  Hessian curvature = call_user(given_.constraint_hessian, point.x, y.segment(linear_rows(), m() - linear_rows()));
  smooth::require_order(curvature, n());
  return add(weight, H, -1, as_sparse(std::move(curvature)));
}

void Problem::linearize(const Point& point, qp::Program& step_program) const {
  if (step_program.lower.empty())
    step_program = {.Q = {}, .c = Vector(n()), .A = {}, .lower = bounds_.lower, .upper = bounds_.upper};
  if (same_pattern(step_program.A, point.jacobian)) {
    kernels::copy(point.jacobian.values(), step_program.A.values());
  } else {
    step_program.A = point.jacobian;
  }
  for (Index k = 0; k < n() + m(); ++k) {
    const double value = k < n() ? point.x[k] : point.rows[k - n()];
    step_program.lower[k] = bounds_.lower[k] - value;
    step_program.upper[k] = bounds_.upper[k] - value;
  }
}

Multipliers Problem::split(ConstVectorView multipliers) const {
  return {.bounds = Vector(multipliers.segment(0, n())),
          .rows = Vector(multipliers.segment(n(), linear_rows())),
          .constraints = Vector(multipliers.segment(n() + linear_rows(), m() - linear_rows()))};
}

}  // namespace orthant::constrained
