// Large problems with at most bounds.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/random.hpp"
#include "nonlinear/problem.hpp"

namespace orthant::bench {

// The standard start is disturbed, so that the pairs of variables do not all move as one.
NonlinearProblem rosenbrock(int size) {
  NonlinearProblem made{.objective = [size](const double* x, double* g) {
    double value = 0;
    for (int i = 0; i < size; i += 2) {
      const double valley = x[i + 1] - x[i] * x[i];
      value += 100 * valley * valley + (1 - x[i]) * (1 - x[i]);
      g[i] = -400 * x[i] * valley - 2 * (1 - x[i]);
      g[i + 1] = 200 * valley;
    }
    return value;
  }};
  Random random(1);
  for (int i = 0; i < size; ++i) made.start.push_back(random.uniform(-0.1, 0.1) + (i % 2 == 0 ? -1.2 : 1));
  return made;
}

// The area over the unit square, by forward differences. The rim is at the height sin(2 pi s) / 5 along two sides.
NonlinearProblem minimal_surface(int size, bool has_obstacle) {
  const double h = 1.0 / (size + 1);
  std::vector<double> rim;
  for (int i = -1; i <= size; ++i) rim.push_back(std::sin(2 * std::numbers::pi * h * (i + 1)) / 5);
  NonlinearProblem made{.objective = [size, h, rim](const double* x, double* g) {
    const auto is_inside = [&](int i, int j) { return std::min(i, j) >= 0 && std::max(i, j) < size; };
    const double* rim_at = rim.data() + 1;
    const auto height = [&](int i, int j) { return is_inside(i, j) ? x[j * size + i] : rim_at[i]; };
    std::fill_n(g, size * size, 0.0);
    double area = 0;
    for (int j = -1; j < size; ++j) {
      for (int i = -1; i < size; ++i) {
        const double east = height(i + 1, j) - height(i, j);
        const double north = height(i, j + 1) - height(i, j);
        const double stretch = std::sqrt(h * h + east * east + north * north);
        const double pull = h / stretch;
        area += h * stretch;
        if (is_inside(i, j)) g[j * size + i] -= pull * (east + north);
        if (is_inside(i + 1, j)) g[j * size + i + 1] += pull * east;
        if (is_inside(i, j + 1)) g[(j + 1) * size + i] += pull * north;
      }
    }
    return area;
  }};
  for (int j = 1; j <= size; ++j) {
    for (int i = 1; i <= size; ++i) {
      const double dome = 0.25 - 3 * (std::pow(i * h - 0.5, 2) + std::pow(j * h - 0.5, 2));
      made.start.push_back(has_obstacle ? std::max(dome, 0.0) : 0);
      if (has_obstacle) made.lower.push_back(dome);
    }
  }
  made.upper.assign(made.lower.size(), NonlinearProblem::no_bound);
  return made;
}

// The sum of sqrt(1 + (x_i - x_j)^2) over random links, and of w_i (x_i - d_i)^2 / 2 with weights over two decades.
NonlinearProblem network_smoothing(int size, bool is_bounded) {
  Random random(1);
  std::vector<std::pair<Index, Index>> links;
  std::vector<std::pair<double, double>> anchors;
  for (int i = 0; i < size; ++i) {
    const double weight = std::pow(10, random.uniform(-3, -1));
    anchors.emplace_back(weight, random.uniform(-50, 50));
    if (i > 0) links.emplace_back(i, random.below(i));
    if (i % 4 == 3) links.emplace_back(i, random.below(i));
  }
  const auto n = static_cast<std::size_t>(size);
  return {.start = std::vector(n, 0.5),
          .lower = std::vector(is_bounded ? n : 0, 0.0),
          .upper = std::vector(is_bounded ? n : 0, 2.0),
          .objective = [links, anchors](const double* x, double* g) {
            double value = 0;
            for (std::size_t i = 0; i < anchors.size(); ++i) {
              const auto [weight, target] = anchors[i];
              g[i] = weight * (x[i] - target);
              value += g[i] * (x[i] - target) / 2;
            }
            for (const auto& [i, j] : links) {
              const double length = std::sqrt(1 + (x[i] - x[j]) * (x[i] - x[j]));
              value += length;
              g[i] += (x[i] - x[j]) / length;
              g[j] -= (x[i] - x[j]) / length;
            }
            return value;
          }};
}

// Each mass is also tied to a point of a wave, and may not go below zero.
NonlinearProblem spring_chain(int size) {
  const auto n = static_cast<std::size_t>(size);
  std::vector<double> wave(n);
  for (std::size_t i = 0; i < n; ++i) wave[i] = std::sin(0.01 * static_cast<double>(i));
  return {.start = std::vector(n, 0.5),
          .lower = std::vector(n, 0.0),
          .upper = std::vector(n, NonlinearProblem::no_bound),
          .objective = [n, wave](const double* x, double* g) {
            double value = 0;
            double before = 0;
            for (std::size_t i = 0; i < n; ++i) {
              const double after = i + 1 < n ? x[i + 1] - x[i] : 0;
              value += (0.02 * (x[i] - wave[i]) * (x[i] - wave[i]) + after * after) / 2;
              g[i] = 0.02 * (x[i] - wave[i]) + std::exchange(before, after) - after;
            }
            return value;
          }};
}

}  // namespace orthant::bench
