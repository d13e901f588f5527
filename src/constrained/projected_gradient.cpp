// Projected gradient with Barzilai and Borwein's step. That step works by rising now and then, so the search compares
// with the highest of the last values (Birgin, Martinez and Raydan).
#include "constrained/run.hpp"
#include "constrained/set_methods.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/line_search.hpp"

namespace orthant::constrained {

Ending projected_gradient(smooth::Evaluator& f, const ProximalOperator& set, ConstVectorView x0, SetJudge judge) {
  const Index n = x0.size();
  smooth::Iterate at(n);
  smooth::Iterate next(n);
  Vector goal(n);
  Vector direction(n);
  const auto is_finite = [](const smooth::Iterate& point) {
    return std::isfinite(point.value) && find_non_finite(point.gradient) < 0;
  };
  set.apply(x0, 1, at.x);
  if (find_non_finite(at.x) >= 0) return no_finite_start;
  f.evaluate(at);
  if (!is_finite(at)) return no_finite_start;
  std::array<double, 10> recent{};
  recent.fill(at.value);
  const double first_slope = kernels::norm_inf(at.gradient);
  double step = first_slope > 0 ? (1 + kernels::norm_inf(at.x)) / first_slope : 1;
  double curvature = 0;
  for (std::size_t k = 0;; ++k) {
    kernels::copy(at.x, goal);
    kernels::axpy(-step, at.gradient, goal);
    set.apply(goal, 1, goal);
    kernels::subtract(goal, at.x, direction);
    // A step so long that it crosses the set would make any gradient look small.
    const double slope_size = kernels::norm_inf(at.gradient);
    const double size = kernels::norm_inf(at.x) + kernels::norm_inf(direction);
    const double trusted = std::min(step, size / slope_size);
    const double scale =
        slope_size + std::min(curvature * size + 1e-10 * first_slope, first_slope) + 1e-6 * curvature * size;
    const double left = kernels::norm_inf(direction);
    if (const auto ending = judge({at, left == 0 ? 0 : left / trusted / scale, {}, k == 0})) return *ending;

    const double slope = std::min(kernels::dot(at.gradient, direction), 0.0);
    const double reference = *std::max_element(recent.begin(), recent.end()) + smooth::noise_in(at.value);
    for (double length = 1;;) {
      if (!(length > 1e-16 && left > 0)) return no_progress;
      for (Index j = 0; j < n; ++j) next.x[j] = length == 1 ? goal[j] : at.x[j] + length * direction[j];
      f.box().project(next.x);
      f.begin(next);
      if (next.value <= reference + 1e-4 * length * slope && (f.finish(next), is_finite(next))) break;
      const double fitted = -slope * length / (2 * (next.value - at.value - slope * length));
      length *= fitted >= 0.1 && fitted <= 0.9 ? fitted : 0.25;
    }
    kernels::subtract(next.x, at.x, direction);
    kernels::subtract(next.gradient, at.gradient, goal);
    const double bend = kernels::dot(direction, goal) / kernels::dot(direction, direction);
    curvature = bend > 0 ? bend : 0;
    step = std::min(bend > 0 ? 1 / bend : 10 * step, 1e6 * (size + kernels::norm_inf(direction)) / slope_size);
    std::swap(at, next);
    recent[k % recent.size()] = at.value;
  }
}

}  // namespace orthant::constrained
