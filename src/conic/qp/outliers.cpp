#include "conic/qp/outliers.hpp"

namespace orthant::qp {
namespace {

/// Infinite if there is none.
double least_outlier(std::initializer_list<ConstVectorView> lists, OutlierRule rule) {
  double below = rule.base;
  std::vector<double> large;
  for (const ConstVectorView list : lists) {
    for (const double value : list) {
      const double size = std::abs(value);
      if (size < rule.least) below = std::max(below, size);
      if (size >= rule.least && size < infinity) large.push_back(size);
    }
  }
  std::sort(large.begin(), large.end());
  for (const double size : large) {
    if (below > 0 && size >= rule.gap * below) return size;
    below = size;
  }
  return infinity;
}

}  // namespace

std::optional<Program> without_far_bounds(const Program& program, OutlierRule rule) {
  const double far = least_outlier({program.lower, program.upper}, rule);
  std::optional<Program> eased;
  for (Index k = 0; k < program.lower.size() && far < infinity; ++k) {
    const bool drops_lower = program.lower[k] <= -far && program.lower[k] > -infinity && program.upper[k] > -far;
    const bool drops_upper = program.upper[k] >= far && program.upper[k] < infinity && program.lower[k] < far;
    if (!drops_lower && !drops_upper) continue;
    if (!eased) eased = program;
    if (drops_lower) eased->lower[k] = -infinity;
    if (drops_upper) eased->upper[k] = infinity;
  }
  return eased;
}

std::optional<Program> without_penalties(const Program& program, OutlierRule rule) {
  const double heavy = least_outlier({program.c}, rule);
  std::optional<Program> eased;
  for (Index j = 0; j < program.n() && heavy < infinity; ++j) {
    const double bound = program.pressed_bound(j, program.c[j]);
    if (std::abs(program.c[j]) < heavy || std::isinf(bound) || program.is_equality(j)) continue;
    if (!eased) eased = program;
    eased->lower[j] = eased->upper[j] = bound;
  }
  return eased;
}

}  // namespace orthant::qp
