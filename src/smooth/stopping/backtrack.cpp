#include "smooth/stopping/backtrack.hpp"

#include <algorithm>

namespace orthant::stopping {

// Each next length is the lowest point of the parabola through what is known, kept between a tenth and a half of the
// last one (Dennis and Schnabel, Numerical Methods for Unconstrained Optimization, section 6.3.2).
Backtracked backtrack(const ArmijoRule& rule, FunctionRef<double(double)> change_at, FunctionRef<bool()> complete) {
  constexpr double strongest_cut = 0.1;
  constexpr double mildest_cut = 0.5;
  int rejections = 0;
  for (double length = rule.first; length >= rule.shortest * rule.first && length > 0; ++rejections) {
    const double change = change_at(length);
    if (rule.accepts(length, change) && complete()) return {.length = length, .rejections = rejections};
    const double promised = -rule.slope * length;
    const double vertex = promised / (2 * (change + promised));
    length *= vertex > 0 ? std::clamp(vertex, strongest_cut, mildest_cut) : mildest_cut;
  }
  return {.length = 0, .rejections = rejections};
}

// In u = t^2 the promise is linear, so this is Armijo's rule again (More and Sorensen, Math. Program. 16, 1979).
bool descend_by_curvature(double curvature, double first, double noise, FunctionRef<double(double)> change_at) {
  const ArmijoRule rule{.slope = curvature / 2, .share = 0.25, .first = first * first, .shortest = epsilon * epsilon};
  const auto on_either_side = [&](double squared) {
    if (!(-rule.share * rule.slope * squared > noise)) return infinity;
    const double ahead = change_at(std::sqrt(squared));
    return rule.accepts(squared, ahead) ? ahead : change_at(-std::sqrt(squared));
  };
  return curvature < 0 && backtrack(rule, on_either_side, [] { return true; });
}

}  // namespace orthant::stopping
