// Minimising a smooth function under bounds, and linear and nonlinear constraints.
#pragma once

#include <limits>
#include <optional>

#include "orthant/conic/polyhedron.hpp"
#include "orthant/smooth/objective.hpp"
#include "orthant/smooth/residuals.hpp"

namespace orthant {

/// Minimise f(x) subject to constraint_lower <= c(x) <= constraint_upper and to the linear constraints.
///
/// No function is evaluated outside the bounds on x. A value that is NaN or infinite means that x is outside the
/// domain, and shortens the step. Finite differences stand in for a missing gradient or Jacobian.
struct NonlinearProgram {
  Objective objective{};
  Residuals constraints{};
  Vector constraint_lower{};
  Vector constraint_upper{};
  /// The sum of weights[i] times the Hessian of c_i.
  std::function<Hessian(ConstVectorView x, ConstVectorView weights)> constraint_hessian{};
  Polyhedron linear{};
};

/// At a solution the gradient of f is bounds + A^T rows + J^T constraints. A multiplier is positive at a lower bound
/// and negative at an upper one.
struct Multipliers {
  Vector bounds{};
  Vector rows{};
  Vector constraints{};
};

/// The errors in the conditions of Karush, Kuhn and Tucker. docs/constrained.md says what each is relative to.
struct KktResiduals {
  double stationarity = std::numeric_limits<double>::infinity();
  double feasibility = std::numeric_limits<double>::infinity();
  double dual_feasibility = std::numeric_limits<double>::infinity();
  double complementarity = std::numeric_limits<double>::infinity();

  [[nodiscard]] double worst() const {
    return std::max({stationarity, feasibility, dual_feasibility, complementarity});
  }
};

struct KktCheck {
  KktResiduals residuals;
  Multipliers multipliers;
  /// Those within a relative 1e-6 of a bound, or beyond it.
  IndexVector active_bounds;
  IndexVector active_rows;
  IndexVector active_constraints;
};

/// Without multipliers it takes those that fit x best.
[[nodiscard]] ORTHANT_API KktCheck check_kkt(const NonlinearProgram& program, ConstVectorView x,
                                             const std::optional<Multipliers>& multipliers = {});

enum class ConstrainedMethod {
  /// `sqp` for up to 200 variables. Beyond that `interior_point` with Hessians, or else `augmented_lagrangian`.
  automatic,
  sqp,                   ///< Dense.
  interior_point,        ///< Primal-dual with a filter, for large sparse problems, convex or not.
  barrier,               ///< For a convex problem whose equalities are linear.
  augmented_lagrangian,  ///< On L-BFGS-B, so it needs no matrix factorization.
  projected_gradient,    ///< This and the next two take linear constraints only.
  rosen,
  frank_wolfe,  ///< The feasible set must be bounded.
};

enum class HessianSource {
  automatic,     ///< `exact` if all Hessians are given.
  exact,         ///< Finite differences stand in for those that are not.
  quasi_newton,  ///< Powell's damped BFGS, which is dense.
};

struct ConstrainedOptions {
  ConstrainedMethod method = ConstrainedMethod::automatic;
  /// On every KKT residual; by default 1e-8, or 1e-6 if a first derivative is a finite difference.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  HessianSource hessian = HessianSource::automatic;
};

struct ConstrainedReport : Report {
  double objective = 0;
  KktResiduals residuals;
  Multipliers multipliers;
  Index value_evaluations = 0;
  Index gradient_evaluations = 0;
  /// For `barrier`: a column for each weight of the barrier, with the minimiser for that weight.
  Matrix central_path;
  Vector barrier_weights;
};

using ConstrainedSolution = Result<Vector, ConstrainedReport>;

/// x0 need not be feasible.
[[nodiscard]] ORTHANT_API ConstrainedSolution minimize_constrained(const NonlinearProgram& program, ConstVectorView x0,
                                                                   const ConstrainedOptions& options = {});

}  // namespace orthant
