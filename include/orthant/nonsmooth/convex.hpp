// Minimising a convex function of which only values and subgradients are known, under linear constraints.
#pragma once

#include <limits>
#include <optional>

#include "orthant/conic/polyhedron.hpp"
#include "orthant/smooth/objective.hpp"

namespace orthant {

enum class ConvexMethod {
  bundle,         ///< Proximal, with aggregation. Each iteration solves a QP.
  cutting_plane,  ///< Kelley's. Each iteration solves an LP with all cuts so far.
  subgradient,    ///< Projected. It is cheap and slow, and has no certificate unless `optimum` is given.
};

enum class StepRule {
  automatic,     ///< `polyak` if `optimum` is given, and otherwise `target_level`.
  diminishing,   ///< Step k has the length step_size / sqrt(k).
  polyak,        ///< Aims at `optimum`.
  target_level,  ///< Aims somewhat below the best value, and less so when that fails (Brannlund; Goffin and Kiwiel).
};

struct ConvexOptions {
  ConvexMethod method = ConvexMethod::bundle;
  std::optional<double> tolerance{};  ///< On `gap`; by default 1e-7.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};

  /// The most cuts that the bundle keeps; if unset, 2 n + 10 up to 100.
  std::optional<Index> bundle_size{};
  /// The least value, if you know it.
  std::optional<double> optimum{};
  /// The length of the first step; if unset, 1 + |x0|.
  std::optional<double> step_size{};
  StepRule step_rule = StepRule::automatic;
  /// How much of a subgradient's component against the last direction is removed, from 0 to 2 (Camerini, Fratta and
  /// Maffioli).
  double deflection = 0;
};

struct ConvexReport : Report {
  double objective = 0;
  /// No feasible point has a value below this. It is minus infinity while the cuts do not enclose a minimum.
  double lower_bound = -std::numeric_limits<double>::infinity();
  /// For the bundle method: the same for the points within 1 + |x| of x.
  std::optional<double> local_bound;
  /// The objective's relative distance from the higher of those bounds.
  double gap = std::numeric_limits<double>::infinity();
  Index evaluations = 0;
};

using ConvexSolution = Result<Vector, ConvexReport>;

/// The objective's gradient is any subgradient. It is evaluated only at feasible points, starting from the nearest
/// to x0.
[[nodiscard]] ORTHANT_API ConvexSolution minimize_convex(const Objective& f, ConstVectorView x0,
                                                         const ConvexOptions& options = {});
[[nodiscard]] ORTHANT_API ConvexSolution minimize_convex(const Objective& f, ConstVectorView x0,
                                                         const Polyhedron& constraints, const ConvexOptions& options);

}  // namespace orthant
