// Minimising a smooth function over a convex set that is known by its projection, or by its linear minimiser.
#pragma once

#include <limits>
#include <optional>

#include "orthant/nonsmooth/proximal.hpp"

namespace orthant {

/// A bounded convex set, for the method of Frank and Wolfe.
struct LinearOracle {
  /// Sets `vertex` to a point of the set that minimises cost^T vertex.
  std::function<void(ConstVectorView cost, VectorView vertex)> minimize{};
  /// Without it, x0 is taken to be inside.
  std::function<bool(ConstVectorView x)> contains{};
  /// For `trust_region`: the same among the points whose entries are all within `radius` of those of `centre`.
  std::function<void(ConstVectorView cost, ConstVectorView centre, double radius, VectorView vertex)> minimize_near{};
};

namespace oracle {

[[nodiscard]] ORTHANT_API LinearOracle box(Vector lower, Vector upper);
[[nodiscard]] ORTHANT_API LinearOracle simplex(double total = 1);
[[nodiscard]] ORTHANT_API LinearOracle l1_ball(double radius = 1);
/// The matrices, as vectors of their columns, whose singular values sum to at most the radius. It has no
/// `minimize_near`.
[[nodiscard]] ORTHANT_API LinearOracle nuclear_ball(Index rows, Index cols, double radius = 1);
/// Each call solves an LP.
[[nodiscard]] ORTHANT_API LinearOracle polytope(const Polyhedron& set);

}  // namespace oracle

enum class FrankWolfeStep {
  pairwise,      ///< Moves weight from the worst vertex in use to the best one.
  away,          ///< Towards the best vertex, or away from the worst in use, whichever is steeper.
  plain,         ///< Towards the best vertex. It keeps no vertices, and its error falls like 1 / k.
  trust_region,  ///< Towards the best point of the set in a box around x, whose size follows the steps.
};

struct SetOptions {
  std::optional<double> tolerance{};  ///< On `stationarity`; by default 1e-8, or for Frank and Wolfe 1e-6.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  FrankWolfeStep step_rule = FrankWolfeStep::pairwise;
};

struct SetReport : Report {
  double objective = 0;
  /// How far the gradient is from being normal to the set; or the relative gap.
  double stationarity = 0;
  /// Frank and Wolfe's: the largest gradient^T (x - vertex). A convex f has no value in the set that much lower.
  std::optional<double> duality_gap;
  Index value_evaluations = 0;
  Index gradient_evaluations = 0;
};

using SetSolution = Result<Vector, SetReport>;

/// By projected gradient with spectral steps (Birgin, Martinez and Raydan). f is evaluated only inside the set.
[[nodiscard]] ORTHANT_API SetSolution minimize_over(const Objective& f, const ProximalOperator& set, ConstVectorView x0,
                                                    const SetOptions& options = {});

/// By the method of Frank and Wolfe. An x0 outside the set is replaced by a vertex.
[[nodiscard]] ORTHANT_API SetSolution minimize_over(const Objective& f, const LinearOracle& set, ConstVectorView x0,
                                                    const SetOptions& options = {});

}  // namespace orthant
