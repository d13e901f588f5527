#include "optimal_control.hpp"

#include <cmath>

namespace orthant::testing {

void OptimalControl::values(const double* x, double* c) const {
  for (Index k = 0; k < steps_; ++k) {
    const double p = k == 0 ? 1 : x[3 * k - 2];
    const double v = k == 0 ? 0 : x[3 * k - 1];
    c[2 * k] = x[3 * k + 1] - p - h_ * v;
    c[2 * k + 1] = x[3 * k + 2] - v - h_ * ((1 - p * p) * v - p + x[3 * k]);
  }
}

std::vector<SparseEntry> OptimalControl::jacobian(const double* x) const {
  std::vector<SparseEntry> entries;
  entries.reserve(static_cast<std::size_t>(7 * steps_));
  for (Index k = 0; k < steps_; ++k) {
    const Index j = 3 * k;
    if (k > 0) entries.insert(entries.end(), {{2 * k, j - 2, -1}, {2 * k, j - 1, -h_}});
    entries.push_back({2 * k, j + 1, 1});
    if (k > 0) {
      entries.push_back({2 * k + 1, j - 2, h_ * (2 * x[j - 2] * x[j - 1] + 1)});
      entries.push_back({2 * k + 1, j - 1, -1 - h_ * (1 - x[j - 2] * x[j - 2])});
    }
    entries.insert(entries.end(), {{2 * k + 1, j, -h_}, {2 * k + 1, j + 2, 1}});
  }
  return entries;
}

std::vector<SparseEntry> OptimalControl::curvature(const double* x, const double* weights) const {
  std::vector<SparseEntry> entries;
  entries.reserve(static_cast<std::size_t>(3 * steps_));
  for (Index k = 1; k < steps_; ++k) {
    const Index p = 3 * k - 2;
    const double factor = 2 * h_ * weights[2 * k + 1];
    entries.insert(entries.end(), {{p, p, factor * x[p + 1]}, {p + 1, p, factor * x[p]}});
  }
  return entries;
}

NonlinearProgram OptimalControl::program() const {
  const Index n = variables();
  NonlinearProgram made{.objective = quadratic_objective(SparseMatrix::identity(n), Vector(n)),
                        .constraint_lower = Vector(constraints()),
                        .constraint_upper = Vector(constraints()),
                        .linear = {.lower = Vector(n), .upper = Vector(n)}};
  made.constraints = {
      .count = constraints(),
      .values = [this](ConstVectorView x, VectorView c) { values(x.data(), c.data()); },
      .jacobian = [this,
                   n](ConstVectorView x) { return SparseMatrix::from_entries(constraints(), n, jacobian(x.data())); }};
  made.constraint_hessian = [this, n](ConstVectorView x, ConstVectorView weights) {
    std::vector<SparseEntry> entries = curvature(x.data(), weights.data());
    for (std::size_t k = 1, count = entries.size(); k < count; k += 2)
      entries.push_back({entries[k].column, entries[k].row, entries[k].value});
    return SparseMatrix::from_entries(n, n, entries);
  };
  for (Index j = 0; j < n; ++j) {
    made.linear.lower[j] = lower(j);
    made.linear.upper[j] = upper(j);
  }
  return made;
}

double OptimalControl::error(const double* x, const double* y) const {
  Vector c(constraints());
  values(x, c.data());
  double worst = 0;
  for (const double value : c) worst = std::max(worst, std::abs(value));
  Vector slopes(ConstVectorView(x, variables()));
  for (const auto& [i, j, value] : jacobian(x)) slopes[j] -= y[i] * value;
  double gap = 0;
  double objective = 0;
  for (Index j = 0; j < variables(); ++j) {
    const double bound = slopes[j] > 0 ? lower(j) : upper(j);
    worst = std::max({worst, lower(j) - x[j], x[j] - upper(j), std::abs(bound) < 1e20 ? 0 : std::abs(slopes[j])});
    gap += std::abs(bound) < 1e20 ? slopes[j] * (x[j] - bound) : 0;
    objective += x[j] * x[j] / 2;
  }
  return std::isfinite(gap) ? std::max(worst, std::abs(gap) / objective) : 1;
}

}  // namespace orthant::testing
