// Minimising f(x) + g(x), for a smooth f and a g with a proximal operator.
//
//     auto [x, report] = minimize_composite(least_squares_objective(A, b), prox::l1(0.1), x0);
#pragma once

#include <limits>
#include <optional>

#include "orthant/nonsmooth/proximal.hpp"

namespace orthant {

enum class CompositeMethod {
  automatic,  ///< `accelerated`.
  proximal_gradient,
  accelerated,      ///< Beck and Teboulle's FISTA.
  proximal_newton,  ///< For a convex f. Each model is minimised by `accelerated`, on products with the Hessian.
  coordinate,       ///< For a convex f and a separable g. An iteration is as many updates as there are blocks.
};

/// When the accelerated method forgets its momentum.
enum class Restart {
  adaptive,  ///< When the step turns against it (O'Donoghue and Candes).
  fixed,     ///< Every `restart_period` iterations.
  none,
};

enum class CoordinateOrder { cyclic, random };

struct CompositeOptions {
  CompositeMethod method = CompositeMethod::automatic;
  std::optional<double> tolerance{};  ///< On `stationarity`; by default 1e-8.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};

  /// A fixed step, at most 1 over the Lipschitz constant of the gradient. If unset, it is backtracked.
  std::optional<double> step_size{};
  Restart restart = Restart::adaptive;
  Index restart_period = 100;

  CoordinateOrder coordinate_order = CoordinateOrder::cyclic;
  /// How many consecutive variables, or groups of prox::group_l2, are updated together.
  Index block_size = 1;
  Index seed = 0;
};

struct CompositeReport : Report {
  double objective = 0;
  /// The largest entry of a subgradient of f + g at x, and the same relative to the problem's size.
  double subgradient_norm = 0;
  double stationarity = 0;
  Index value_evaluations = 0;
  Index gradient_evaluations = 0;
};

using CompositeSolution = Result<Vector, CompositeReport>;

[[nodiscard]] ORTHANT_API CompositeSolution minimize_composite(const Objective& f, const ProximalOperator& g,
                                                               ConstVectorView x0,
                                                               const CompositeOptions& options = {});

}  // namespace orthant
