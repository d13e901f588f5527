// Why a program has no solution. Two auxiliary LPs, which always have one, yield the certificates.
#pragma once

#include "conic/qp/attempt.hpp"

namespace orthant::qp {

/// The LP for the least sum of the rows' violations: each finite bound of a row gets a variable, after the program's
/// own, that makes up for what the row lacks.
[[nodiscard]] Program elastic_form(const Program& program);

struct Feasibility {
  enum class Verdict { feasible, infeasible, unknown };
  Verdict verdict;
  Vector x;  ///< In the attempt's terms; it violates the rows least.
};

/// Minimises the sum of the rows' violations. If that is positive, its multipliers become the attempt's certificate.
[[nodiscard]] Feasibility find_feasible_point(Attempt& attempt, IterationLoop& loop);

/// A plain violation of more than this many tolerances leaves it in doubt whether the rows can be met.
inline constexpr double loose_factor = 10;

/// For an x whose size hides small violations, seeks a feasible point with x as the origin. If it finds none,
/// returns the weights of the rows that prove there is none, or no weights if it has no proof either.
[[nodiscard]] std::optional<Vector> find_contradiction_near(const Program& program, ConstVectorView x,
                                                            IterationLoop& loop);

/// Minimises c^T d over the short directions that no constraint or curvature opposes. Returns whether the result
/// became the attempt's certificate.
[[nodiscard]] bool find_endless_descent(Attempt& attempt, IterationLoop& loop);

}  // namespace orthant::qp
