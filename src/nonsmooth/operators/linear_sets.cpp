// Projections onto sets that linear equations and inequalities define.
#include "conic/polyhedron.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "orthant/linear/kkt.hpp"
#include "smooth/independent_rows.hpp"
#include "sparse/algebra.hpp"
#include "sparse/matrix_vector.hpp"
#include "sparse/properties.hpp"
#include "sparse/scaling.hpp"

namespace orthant::prox {
namespace {

using namespace nonsmooth;

/// A move this many times the size of its result leaves rounding errors that matter.
constexpr double far = 1e4;

void refine_on_plane(ConstVectorView unit, double offset, double last_move, VectorView x) {
  for (int pass = 0; std::abs(last_move) > far * kernels::norm_inf(x); ++pass) {
    if (pass == 3) kernels::fill(x, 0);  // nothing but rounding errors is left
    last_move = kernels::dot(unit, x) - offset;
    kernels::axpy(-last_move, unit, x);
  }
}

ProximalOperator plane_or_side(Vector normal, double offset, bool is_side) {
  require_finite("normal", normal);
  const double length = kernels::norm2(normal);
  if (length == 0) fail(ErrorCode::invalid_argument, "normal is zero, so it defines no plane");
  if (!std::isfinite(offset)) fail(ErrorCode::non_finite, "offset is {}, but must be finite", offset);
  for (double& entry : normal) entry /= length;
  offset /= length;
  const auto unit = std::make_shared<const Vector>(std::move(normal));
  const auto project = [=](ConstVectorView v, VectorView x) {
    const double excess = kernels::dot(*unit, v) - offset;
    kernels::axpby(1, v, 0, x);
    if (is_side && excess <= 0) return;
    kernels::axpy(-excess, *unit, x);
    if (std::abs(excess) > far * std::max(std::abs(offset), std::abs(x[0]))) refine_on_plane(*unit, offset, excess, x);
  };
  const auto support = [=](ConstVectorView y) {
    const double along = kernels::dot(*unit, y);
    Vector across(y);
    kernels::axpy(is_side ? -std::max(along, 0.0) : -along, *unit, across);
    return along * offset + indicator(kernels::norm2(across) <= domain_slack * kernels::norm2(y));
  };
  return share(set_model(unit->size(), project, support));
}

/// The nearest point solves [I A^T; A 0] [x; y] = [v; b].
class AffineProjector {
 public:
  AffineProjector(const SparseMatrix& A, ConstVectorView b)
      : rows_(A, b), kkt_(factorize_kkt(SparseMatrix::identity(A.cols()), rows_.A)) {}

  void project(ConstVectorView v, VectorView x) const {
    const Index n = v.size();
    kernels::axpby(1, v, 0, x);
    for (int pass = 0; pass < 2; ++pass) {  // the second removes the rounding errors of a far v
      Vector both(n + rows_.b.size());
      residual(rows_.A, x, rows_.b, both.segment(n, rows_.b.size()));
      kkt_->solve_in_place(both);
      kernels::axpy(1, both.segment(0, n), x);
    }
  }

 private:
  smooth::IndependentRows rows_;
  std::unique_ptr<Factorization> kkt_;
};

}  // namespace

ProximalOperator hyperplane(Vector normal, double offset) { return plane_or_side(std::move(normal), offset, false); }

ProximalOperator half_space(Vector normal, double offset) { return plane_or_side(std::move(normal), offset, true); }

ProximalOperator affine_set(const Coefficients& A, ConstVectorView b) {
  require_finite("A", A);
  require_right_side(as_column(b), A.rows());
  const Vector scale = unit_scales(row_maxima(A));
  const SparseMatrix rows = scaled(A, scale, {});
  Vector sides(b);
  kernels::multiply(scale, sides, sides);
  const auto projector = std::make_shared<const AffineProjector>(rows, sides);
  Vector nearest(A.cols());
  projector->project(nearest, nearest);
  residual(rows, nearest, sides, sides);
  if (kernels::norm_inf(sides) > domain_slack * kernels::norm1(nearest))
    fail(ErrorCode::invalid_argument, "A x = b has no solution, so the set is empty");
  const auto support = [projector, nearest](ConstVectorView y) {
    const double length = kernels::norm2(y);
    if (length == 0) return 0.0;
    // y is orthogonal to the set if adding it to a point does not move the projection.
    const double size = std::max(kernels::norm2(nearest), length);
    Vector moved = nearest;
    kernels::axpy(size / length, y, moved);
    projector->project(moved, moved);
    kernels::axpy(-1, nearest, moved);
    return kernels::dot(y, nearest) + indicator(kernels::norm2(moved) <= domain_slack * size);
  };
  return share(set_model(A.cols(), std::bind_front(&AffineProjector::project, projector), support));
}

ProximalOperator polyhedron(const Polyhedron& set) {
  const Index n = dimension_of(set).value_or(0);
  const auto whole = std::make_shared<const Polyhedron>(completed(set, n));
  if (whole->A.rows() == 0) return box(whole->lower, whole->upper);
  if (project_onto(*whole, Vector(n)).report.status == Status::primal_infeasible)
    fail(ErrorCode::invalid_argument, "the constraints contradict one another, so the set is empty");
  const auto project = [whole](ConstVectorView v, VectorView x) {
    const std::optional<QpSolution> nearest =
        find_non_finite(v) < 0 ? std::optional(project_onto(*whole, v)) : std::nullopt;
    if (nearest && nearest->report.converged()) return kernels::copy(nearest->x, x);
    kernels::fill(x, std::numeric_limits<double>::quiet_NaN());
  };
  const auto support = [whole](ConstVectorView y) {
    QuadraticProgram farthest = program_over(*whole, y.size());
    farthest.c = Vector(y);
    farthest.maximize = true;
    const QpReport report = solve_subproblem(farthest).report;
    return report.status == Status::dual_infeasible ? infinity : report.objective;
  };
  return share(set_model(n, project, support));
}

}  // namespace orthant::prox
