// Minimising f(y) + g(z) subject to A y + B z = c, and sums of functions of one x, by way of multipliers.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "orthant/nonsmooth/proximal.hpp"

namespace orthant {

/// A convex function: the sum of the parts that are given.
///
/// Its subproblem takes one step if it is a quadratic with a Hessian, whose factorization is kept, or if it is an
/// operator alone and its matrix M has M^T M = a I. Any other is solved by accelerated proximal gradient.
struct Term {
  Objective smooth{};
  std::optional<ProximalOperator> nonsmooth{};
};

struct SplitProblem {
  Term f{};
  Term g{};          ///< If it has no part and B is empty, there is no z.
  Coefficients A{};  ///< If empty, I.
  Coefficients B{};  ///< If empty, -I.
  Vector c{};        ///< Its length is the number of constraints.
};

enum class SplitMethod {
  admm,         ///< One minimisation in y and one in z for each step of the multipliers.
  multipliers,  ///< Minimises the augmented Lagrangian in y and z together.
  dual_ascent,  ///< No penalty: f and g must be strongly convex.
};

struct SplitOptions {
  SplitMethod method = SplitMethod::admm;
  std::optional<double> tolerance{};  ///< On both relative residuals; by default 1e-8.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};  ///< It sees y.

  /// The first weight of the penalty; for dual_ascent the first step.
  double penalty = 1;
  /// Balance the two residuals by changing the penalty; for dual_ascent, backtrack the step.
  bool adaptive = true;
  /// The multipliers move by this times the penalty times the residual. Up to the golden ratio.
  double dual_step = 1;
  ConstVectorView start{};  ///< Of z.
  ConstVectorView start_multipliers{};
};

struct SplitReport : Report {
  double objective = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  double penalty = 0;  ///< The last one, from which to start a similar problem.
  Index factorizations = 0;
  /// The u for which -A^T u is a subgradient of f, and -B^T u one of g.
  Vector multipliers;
};

struct SplitSolution {
  Vector y;
  Vector z;
  SplitReport report;
};

[[nodiscard]] ORTHANT_API SplitSolution minimize_split(const SplitProblem& problem, const SplitOptions& options = {});

/// Minimises g(x) plus the sum of the terms at x, by consensus ADMM. Each term has its own copy of x, and the threads
/// share the terms, so their functions are called at once. The multipliers are those of one term after another.
[[nodiscard]] ORTHANT_API Result<Vector, SplitReport> minimize_consensus(const std::vector<Term>& terms,
                                                                         const ProximalOperator& g, ConstVectorView x0,
                                                                         const SplitOptions& options = {});

}  // namespace orthant
