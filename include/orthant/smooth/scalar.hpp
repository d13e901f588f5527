// Minima, roots and fixed points of functions of one variable.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"

namespace orthant {

/// A method that needs a derivative which is not given takes finite differences.
struct ScalarFunction {
  std::function<double(double)> value{};
  std::function<double(double)> derivative{};
  std::function<double(double)> second_derivative{};
};

struct Interval {
  double lower = 0;
  double upper = 0;
};

enum class ScalarMethod {
  automatic,  ///< `branch_and_bound` with a Lipschitz constant, `cubic` with a derivative, and otherwise `brent`.
  golden_section,
  bisection,         ///< On the sign of the derivative.
  brent,             ///< Parabolas, safeguarded by golden section.
  cubic,             ///< Cubics through values and derivatives, safeguarded by bisection.
  newton,            ///< Safeguarded by bisection.
  branch_and_bound,  ///< The global minimum (Piyavskii and Shubert).
};

struct ScalarOptions {
  ScalarMethod method = ScalarMethod::automatic;
  /// On x, as a share of the interval's width: 1e-8 if unset. For `branch_and_bound` on the gap, as a share of
  /// lipschitz times the width: 1e-6 if unset.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  Monitor monitor{};
  /// A bound on |f'| over the interval.
  std::optional<double> lipschitz{};
};

enum class RootMethod {
  automatic,  ///< `newton` from a point with a derivative, and otherwise `brent`.
  bisection,
  brent,
  newton,  ///< Within an interval, safeguarded by bisection.
};

struct RootOptions {
  RootMethod method = RootMethod::automatic;
  /// On x, relative to x or, for a root near zero, to the start: 1e-12 if unset.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  Monitor monitor{};
  /// Of the root. With it Newton's method converges quadratically to a multiple root too.
  Index multiplicity = 1;
  /// For fixed_point: a bound below 1 on |g'|.
  std::optional<double> contraction{};
};

struct ScalarReport : Report {
  double value = 0;  ///< f(x); for a fixed point, g(x) - x.
  Index evaluations = 0;
  /// How far x can be from the answer. Unset where the method has only an estimate.
  std::optional<double> error_bound;
  /// From `branch_and_bound`: no value in the interval is more than this below f(x).
  std::optional<double> gap;
};

using ScalarSolution = Result<double, ScalarReport>;

/// An interval that holds a local minimum, found by growing steps downhill. Nothing if f falls without end.
[[nodiscard]] ORTHANT_API std::optional<Interval> bracket_minimum(const ScalarFunction& f, double start,
                                                                  double step = 1);

/// A local minimum in the interval, which may be one of its ends.
[[nodiscard]] ORTHANT_API ScalarSolution minimize_scalar(const ScalarFunction& f, Interval interval,
                                                         const ScalarOptions& options = {});
/// It brackets first.
[[nodiscard]] ORTHANT_API ScalarSolution minimize_scalar(const ScalarFunction& f, double start,
                                                         const ScalarOptions& options = {});

/// f must not have the same sign at both ends.
[[nodiscard]] ORTHANT_API ScalarSolution find_root(const ScalarFunction& f, Interval interval,
                                                   const RootOptions& options = {});
/// Newton's method; or the others, after a search outwards for a change of sign.
[[nodiscard]] ORTHANT_API ScalarSolution find_root(const ScalarFunction& f, double start,
                                                   const RootOptions& options = {});

/// Iterates x = g(x). With a `contraction` q, the error is at most |g(x) - x| / (1 - q) (Banach).
[[nodiscard]] ORTHANT_API ScalarSolution fixed_point(const std::function<double(double)>& g, double start,
                                                     const RootOptions& options = {});

}  // namespace orthant
