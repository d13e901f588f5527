#include "conic/qp/check.hpp"

#include <vector>

#include "core/kernels.hpp"

namespace orthant::qp {
namespace {

/// A sum, and the sum of its terms' magnitudes.
struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
};

Sum row_sum(const CsrView& A, Index i, ConstVectorView x) {
  Sum sum;
  A.for_row(i, [&](Index j, double entry) { sum.add(entry * x[j]); });
  return sum;
}

/// A^T y
BasicVector<Sum> column_sums(const SparseMatrix& A, ConstVectorView y) {
  BasicVector<Sum> sums(A.cols());
  const CsrView rows(A);
  for (Index i = 0; i < rows.rows; ++i) {
    if (y[i] != 0) rows.for_row(i, [&](Index j, double entry) { sums[j].add(entry * y[i]); });
  }
  return sums;
}

/// What is left of a value beyond the rounding errors of terms of this size.
double beyond_rounding(double value, double size) {
  constexpr double rounding = 4 * epsilon;
  return value - std::clamp(value, -rounding * size, rounding * size);
}

/// For each variable, how far its rows let it move if all others move as far as they can. One that lacks a bound
/// moves by its `known` reach.
Vector reach_through_rows(const Program& program, ConstVectorView x, ConstVectorView known) {
  const Index n = program.n();
  const auto room = [&](Index k, double value) {
    const auto to = [&](double bound) {
      return std::isfinite(bound) ? std::abs(bound - value) : (k < n ? known[k] : 0);
    };
    return std::max(to(program.lower[k]), to(program.upper[k]));
  };
  const CsrView A(program.A);
  Vector reach(n);
  for (Index i = 0; i < A.rows; ++i) {
    double play = room(n + i, row_sum(A, i, x).value);
    A.for_row(i, [&](Index j, double entry) { play += std::abs(entry) * room(j, x[j]); });
    A.for_row(i, [&](Index j, double entry) {
      if (entry != 0) reach[j] = std::max(reach[j], play / std::abs(entry));
    });
  }
  return reach;
}

/// What the objective could gain if each variable followed its reduced cost as far as it can: to its bound, to where
/// its own curvature stops it, or else as far as its rows reach.
double possible_gain(const Program& program, ConstVectorView x, ConstVectorView reduced_costs) {
  const CsrView Q(program.Q);
  Vector reach;
  double gain = 0;
  for (Index j = 0; j < program.n(); ++j) {
    const double slope = std::abs(reduced_costs[j]);
    if (slope == 0) continue;
    double range = std::abs(program.pressed_bound(j, reduced_costs[j]) - x[j]);
    if (range == infinity && reach.empty())
      reach = reach_through_rows(program, x, reach_through_rows(program, x, Vector(x.size())));
    if (range == infinity) range = reach[j];
    double own_curvature = 0;
    Q.for_row(j, [&](Index other, double entry) { own_curvature += other == j ? entry : -std::abs(entry); });
    gain += slope * (own_curvature > 0 ? std::min(range, slope / own_curvature) : range);
  }
  return gain;
}

}  // namespace

double objective_floor(const Program& program) {
  const double largest = std::max(kernels::norm_inf(program.c), kernels::norm_inf(program.Q.values()));
  return largest > 0 ? std::min(largest, 1.0) : 1;
}

Measures measure(const Program& program, const Point& point) {
  const Index n = program.n();
  const CsrView A(program.A);
  const CsrView Q(program.Q);
  Measures found{.primal = 0, .dual = 0};
  // The gap is summed from small terms, since the two objectives may agree in more digits than they have.
  Sum gap;
  Sum objective;
  const auto add_slackness = [&](Index k, double value, double size) {
    const double multiplier = point.multipliers[k];
    if (multiplier != 0) gap.add(multiplier * beyond_rounding(value - program.pressed_bound(k, multiplier), size));
  };
  for (Index i = 0; i < program.m(); ++i) {
    const Sum row = row_sum(A, i, point.x);
    const double allowed = program.clamp(n + i, row.value);
    const double scale = 1 + std::abs(allowed) + cancelled_share * row.size;
    found.primal = max_or_nan(std::abs(row.value - allowed) / scale, found.primal);
    add_slackness(n + i, row.value, row.size);
  }
  const double gap_of_rows = gap.value;
  const BasicVector<Sum> pulls = column_sums(program.A, point.multipliers.segment(n, program.m()));
  Vector reduced_costs(n);
  Vector cost_terms(n);
  double largest_cost = 0;
  double objective_noise = 0;  // far out along a flat direction of Q, the objective has no digits left
  for (Index j = 0; j < n; ++j) {
    const Sum curvature = row_sum(Q, j, point.x);
    const double residual = curvature.value + program.c[j] - pulls[j].value - point.multipliers[j];
    const double scale = 1 + std::abs(program.c[j]) + cancelled_share * (curvature.size + pulls[j].size);
    found.dual = max_or_nan(std::abs(residual) / scale, found.dual);
    const double terms = std::abs(program.c[j]) + curvature.size + pulls[j].size;
    reduced_costs[j] = curvature.value + program.c[j] - pulls[j].value;
    largest_cost = std::max(largest_cost, std::abs(program.c[j]) + std::abs(curvature.value));
    cost_terms[j] = terms;
    add_slackness(j, point.x[j], 0);
    gap.add(beyond_rounding(residual, pulls[j].size) * point.x[j]);
    objective_noise += epsilon / 2 * std::abs(point.x[j]) * curvature.size;
    objective.add(point.x[j] * program.c[j]);
    objective.add(point.x[j] * curvature.value / 2);
  }
  // A multiplier comes out of a linear solve, and so has the errors of the largest cost as well as those of its sum.
  for (Index j = 0; j < n; ++j) {
    const double noise = ray_tolerance * cost_terms[j] + 4 * epsilon * largest_cost;
    reduced_costs[j] -= std::clamp(reduced_costs[j], -noise, noise);
  }
  // A small dual residual costs much if its variable can move far.
  const double possible_gap = gap_of_rows + possible_gain(program, point.x, reduced_costs);
  if (possible_gap > std::abs(gap.value)) gap.value = possible_gap;
  found.objective = objective.value + program.constant;
  found.dual_objective = found.objective - gap.value;
  const double size = std::min(std::abs(objective.value), std::abs(found.objective));
  found.gap = std::max(std::abs(gap.value), objective_noise) /
              (objective_floor(program) + size + cancelled_share * objective.size);
  return found;
}

double plain_violation(const Program& program, ConstVectorView x) {
  const Vector rows = program.A * x;
  double worst = 0;
  for (Index i = 0; i < rows.size(); ++i) {
    const double allowed = program.clamp(program.n() + i, rows[i]);
    worst = max_or_nan(std::abs(rows[i] - allowed) / (1 + std::abs(allowed)), worst);
  }
  return worst;
}

bool proves_infeasible(const Program& program, ConstVectorView y, ConstVectorView x, double tolerance) {
  const Index n = program.n();
  Sum excess;  // of what the rows demand of y^T A x over what the bounds of x allow
  for (Index i = 0; i < y.size(); ++i) {
    if (y[i] != 0) excess.add(y[i] * program.pressed_bound(n + i, y[i]));
  }
  const BasicVector<Sum> pulls = column_sums(program.A, y);
  double change = 16 * epsilon;
  double doubt = 0;
  for (Index j = 0; j < n; ++j) {
    const auto [pull, size] = pulls[j];
    if (pull == 0) continue;
    const double bound = program.pressed_bound(j, -pull);
    if (std::isfinite(bound)) {
      excess.add(-pull * bound);
      doubt += epsilon * size * std::abs(bound);
    } else {
      change = max_or_nan(std::abs(pull) / size, change);
      doubt += std::abs(pull * x[j]);
    }
  }
  return change <= tolerance && excess.value > 10 * (doubt + change * excess.size);
}

bool proves_unbounded(const Program& program, ConstVectorView d, double tolerance) {
  const Index n = program.n();
  const auto tightens = [&](Index k, const Sum& change) {
    return std::isfinite(program.pressed_bound(k, -change.value)) && std::abs(change.value) > tolerance * change.size;
  };
  Sum slope;
  for (Index j = 0; j < n; ++j) {
    const Sum curvature = row_sum(program.Q, j, d);
    if (std::abs(curvature.value) > tolerance * curvature.size || tightens(j, {d[j], 0})) return false;
    slope.add(program.c[j] * d[j]);
  }
  for (Index i = 0; i < program.m(); ++i) {
    if (tightens(n + i, row_sum(program.A, i, d))) return false;
  }
  return slope.value < -10 * certificate_tolerance * slope.size;
}

}  // namespace orthant::qp
