#include "constrained/saddle.hpp"

#include "constrained/tangent_space.hpp"
#include "core/checks.hpp"
#include "smooth/hessian.hpp"
#include "smooth/line_search.hpp"
#include "smooth/stopping/backtrack.hpp"
#include "smooth/stopping/sizes.hpp"

namespace orthant::constrained {
namespace {

/// Far enough that the method sees a slope, and near enough that the quadratic model holds.
constexpr double first_share = 0.1;

/// By Gershgorin's discs, which settles separable convex objectives without a search.
bool is_diagonally_dominant(const SparseMatrix& H) {
  for (Index i = 0; i < H.rows(); ++i) {
    double margin = 0;
    CsrView(H).for_row(i, [&](Index j, double entry) { margin += j == i ? entry : -std::abs(entry); });
    if (margin < 0) return false;
  }
  return true;
}

}  // namespace

std::optional<Vector> leave_saddle(Problem& problem, const Point& at, ConstVectorView multipliers,
                                   bool stays_feasible) {
  const Index n = problem.n();
  const ConstVectorView y = multipliers.segment(n, problem.m());
  const ConstVectorView x = at.x;
  const SparseMatrix H = problem.hessian(at, 1, y);
  if (find_non_finite(H.values()) >= 0 || is_diagonally_dominant(H)) return std::nullopt;

  const TangentSpace tangents(problem, at, multipliers);
  const LinearOperator reduced(n, n, [&](ConstVectorView v, VectorView product) {
    Vector tangent(v);
    tangents.project(tangent);
    H.apply(tangent, product);
    tangents.project(product);
  });
  const smooth::Curvature lowest = smooth::lowest_curvature(reduced);
  // Below this share of H, a curvature is the error of the projection or of a Hessian from differences.
  if (!(lowest.value < -std::sqrt(epsilon) * kernels::norm_inf(H.values()))) return std::nullopt;

  Point trial = problem.new_point();
  const auto change_at = [&](double length) {
    for (Index j = 0; j < n; ++j) trial.x[j] = x[j] + length * lowest.direction[j];
    const Vector aim = trial.x;
    if (!problem.evaluate_rows(trial)) return infinity;
    double change = -at.value;
    for (Index i = 0; i < problem.m(); ++i) {
      const bool is_held = y[i] != 0 || problem.bounds().is_equality(n + i);
      if (!is_held && problem.violation(trial, i) > problem.violation(at, i)) return infinity;
      change -= y[i] * (trial.rows[i] - at.rows[i]);
    }
    // Outside a curved constraint the objective may be out of bounds, and its model has to do.
    if (stays_feasible && problem.m() > problem.linear_rows()) {
      const bool is_cut_short = !(trial.x == aim);
      return is_cut_short ? infinity : lowest.value * length * length / 2;
    }
    problem.objective().begin(trial);
    return change + trial.value;
  };
  const double first =
      first_share * std::max(kernels::norm_inf(x), stopping::Sizes(x, problem.objective().start()).largest_unit());
  if (!stopping::descend_by_curvature(lowest.value, first, smooth::noise_in(at.value), change_at)) return std::nullopt;
  return std::move(trial.x);
}

}  // namespace orthant::constrained
