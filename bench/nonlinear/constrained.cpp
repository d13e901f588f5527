// Large problems with nonlinear equalities, bounds and exact Hessians.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "nonlinear/problem.hpp"
#include "support/optimal_control.hpp"

namespace orthant::bench {
namespace {

constexpr double no_bound = NonlinearProblem::no_bound;

/// The objective gains the term weight (x - target)^2 / 2.
struct Variable {
  double weight;
  double target = 0;
  double lower = -no_bound;
  double upper = no_bound;
};

using Curvature = std::function<void(const double* x, const double* y, Derivatives& entries)>;

/// It starts at zero, and lacks only its constraints and their Jacobian.
NonlinearProblem tracking(const std::vector<Variable>& variables, int rows, const Curvature& curvature) {
  NonlinearProblem made{.start = std::vector(variables.size(), 0.0), .rows = rows, .equalities = rows};
  for (const Variable& variable : variables) {
    made.lower.push_back(variable.lower);
    made.upper.push_back(variable.upper);
  }
  made.objective = [variables](const double* x, double* g) {
    double value = 0;
    for (std::size_t j = 0; j < variables.size(); ++j) {
      g[j] = variables[j].weight * (x[j] - variables[j].target);
      value += g[j] * (x[j] - variables[j].target) / 2;
    }
    return value;
  };
  made.hessian = [variables, curvature](const double* x, double weight, const double* y, Derivatives& entries) {
    for (int j = 0; const Variable& variable : variables) {
      entries.push_back({j, j, weight * variable.weight});
      ++j;
    }
    curvature(x, y, entries);
  };
  return made;
}

void append(const std::vector<SparseEntry>& from, Derivatives& to) {
  for (const auto& [i, j, value] : from) to.push_back({static_cast<int>(i), static_cast<int>(j), value});
}

}  // namespace

NonlinearProblem oscillator_control(int size) {
  using testing::OptimalControl;
  const OptimalControl control(size);
  const auto bound = [](double value) { return std::abs(value) < 1e20 ? value : std::copysign(no_bound, value); };
  std::vector<Variable> variables;
  variables.reserve(static_cast<std::size_t>(control.variables()));
  for (Index j = 0; j < control.variables(); ++j)
    variables.push_back({1, 0, bound(OptimalControl::lower(j)), bound(OptimalControl::upper(j))});
  NonlinearProblem made = tracking(variables, 2 * size, [control](const double* x, const double* y, Derivatives& to) {
    append(control.curvature(x, y), to);
  });
  made.constraints = [control](const double* x, double* c) { control.values(x, c); };
  made.jacobian = [control](const double* x, Derivatives& to) { append(control.jacobian(x), to); };
  return made;
}

// A bounded source u steers -Laplace v + v^3 = u towards a wave. The states come first, and then the sources.
NonlinearProblem semilinear_control(int size) {
  const int n = size * size;
  const double h = 1.0 / (size + 1);
  std::vector<Variable> variables;
  for (int p = 0; p < n; ++p) {
    const int j = p / size;
    const double wave = std::sin(2 * std::numbers::pi * h * (p % size + 1)) * std::sin(std::numbers::pi * h * (j + 1));
    variables.push_back({1, 3 * wave, -no_bound, 1});
  }
  variables.resize(2 * variables.size(), {1e-4, 0, -80, 80});
  const auto for_neighbours = [size, n](int p, const auto& visit) {
    if (p >= size) visit(p - size);
    if (p % size > 0) visit(p - 1);
    if (p % size < size - 1) visit(p + 1);
    if (p + size < n) visit(p + size);
  };
  NonlinearProblem made = tracking(variables, n, [n, h](const double* x, const double* y, Derivatives& to) {
    for (int p = 0; p < n; ++p) to.push_back({p, p, 6 * h * h * x[p] * y[p]});
  });
  made.constraints = [=](const double* x, double* c) {
    for (int p = 0; p < n; ++p) {
      c[p] = 4 * x[p] + h * h * (x[p] * x[p] * x[p] - x[n + p]);
      for_neighbours(p, [&](int q) { c[p] -= x[q]; });
    }
  };
  made.jacobian = [=](const double* x, Derivatives& to) {
    for (int p = 0; p < n; ++p) {
      for_neighbours(p, [&](int q) { to.push_back({p, q, -1}); });
      to.insert(to.end(), {{p, p, 4 + 3 * h * h * x[p] * x[p]}, {p, n + p, -h * h}});
    }
  };
  return made;
}

// The cheapest dispatch on a lossless grid, whose lines carry b sin(angle difference). Every fourth bus generates.
// The angles come first, and a small cost on them fixes their common shift.
NonlinearProblem power_flow(int size) {
  constexpr int spacing = 4;
  constexpr int reach = 60;  // lines join buses that are near in number, as real ones are near on the map
  struct Line {
    int from;
    int to;
    double susceptance;
  };
  Random random(1);
  std::vector<Line> lines;
  std::vector<double> demands;
  std::vector<Variable> variables(static_cast<std::size_t>(size), {1e-2});
  for (int bus = 0; bus < size; ++bus) {
    demands.push_back(random.uniform());
    for (int count = bus == 0 ? 0 : 1 + bus % 2; count > 0; --count) {
      const int other = bus - 1 - static_cast<int>(random.below(std::min(bus, reach)));
      lines.push_back({bus, other, random.uniform(10, 50)});
    }
    if (bus % spacing == 0) variables.push_back({random.uniform(0.2, 2), random.uniform(-3, 0), 0, 4});
  }
  NonlinearProblem made = tracking(variables, size, [lines](const double* x, const double* y, Derivatives& to) {
    for (const auto& [i, j, b] : lines) {
      const double bend = (y[j] - y[i]) * b * std::sin(x[i] - x[j]);
      to.insert(to.end(), {{i, i, bend}, {j, j, bend}, {i, j, -bend}});
    }
  });
  made.constraints = [=](const double* x, double* c) {
    std::copy(demands.begin(), demands.end(), c);
    for (int bus = 0; bus < size; bus += spacing) c[bus] -= x[size + bus / spacing];
    for (const auto& [i, j, b] : lines) {
      const double flow = b * std::sin(x[i] - x[j]);
      c[i] += flow;
      c[j] -= flow;
    }
  };
  made.jacobian = [=](const double* x, Derivatives& to) {
    for (int bus = 0; bus < size; bus += spacing) to.push_back({bus, size + bus / spacing, -1});
    for (const auto& [i, j, b] : lines) {
      const double slope = b * std::cos(x[i] - x[j]);
      to.insert(to.end(), {{i, i, slope}, {i, j, -slope}, {j, i, -slope}, {j, j, slope}});
    }
  };
  return made;
}

}  // namespace orthant::bench
