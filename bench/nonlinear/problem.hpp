// A smooth problem that Orthant and its peers all solve through the very same compiled functions.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

namespace orthant::bench {

struct Derivative {
  int row;
  int column;
  double value;
};
using Derivatives = std::vector<Derivative>;

/// Minimise f(x) subject to bounds, c(x) = 0 in the first rows, and c(x) >= 0 in the others.
struct NonlinearProblem {
  static constexpr double no_bound = std::numeric_limits<double>::infinity();

  std::vector<double> start{};
  std::vector<double> lower{};  ///< Empty if there are no bounds.
  std::vector<double> upper{};
  int rows = 0;
  int equalities = 0;
  std::function<double(const double* x, double* gradient)> objective{};
  std::function<void(const double* x, double* c)> constraints{};
  /// These two append their entries, always in the same order, and may repeat a place.
  std::function<void(const double* x, Derivatives& entries)> jacobian{};
  /// The lower half of the Hessian of weight f + y^T c. A small problem has none.
  std::function<void(const double* x, double weight, const double* y, Derivatives& entries)> hessian{};

  /// The published minimum, or NaN.
  double optimum = std::numeric_limits<double>::quiet_NaN();
  /// For a problem that counts its evaluations: all so far, and those until the minimum was first reached.
  std::int64_t evaluations = 0;
  std::int64_t evaluations_needed = 0;

  [[nodiscard]] int size() const { return static_cast<int>(start.size()); }
};

// `size` counts the variables, the steps, the nodes or the points along a side.
[[nodiscard]] NonlinearProblem rosenbrock(int size);
[[nodiscard]] NonlinearProblem minimal_surface(int size, bool has_obstacle);
[[nodiscard]] NonlinearProblem network_smoothing(int size, bool is_bounded);
[[nodiscard]] NonlinearProblem spring_chain(int size);
[[nodiscard]] NonlinearProblem oscillator_control(int size);
[[nodiscard]] NonlinearProblem semilinear_control(int size);
[[nodiscard]] NonlinearProblem power_flow(int size);

}  // namespace orthant::bench
