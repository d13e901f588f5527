// The one form in which every LP and QP method sees its problem.
#pragma once

#include "core/scalar.hpp"
#include "orthant/conic/quadratic_program.hpp"
#include "sparse/csr.hpp"

#include <vector>

namespace orthant::qp {

/// Minimise x^T Q x / 2 + c^T x + constant. The n variables and then the m rows of A x share one list of bounds.
struct Program {
  SparseMatrix Q;
  Vector c;
  double constant = 0;
  SparseMatrix A;
  Vector lower;
  Vector upper;

  [[nodiscard]] Index n() const { return c.size(); }
  [[nodiscard]] Index m() const { return A.rows(); }
  [[nodiscard]] bool is_linear() const { return Q.nonzeros() == 0; }
  [[nodiscard]] bool is_equality(Index k) const { return lower[k] == upper[k]; }
  [[nodiscard]] bool is_free(Index k) const { return lower[k] == -infinity && upper[k] == infinity; }
  [[nodiscard]] double clamp(Index k, double value) const { return std::min(std::max(value, lower[k]), upper[k]); }
  /// The bound that a multiplier of this sign presses against.
  [[nodiscard]] double pressed_bound(Index k, double multiplier) const { return multiplier > 0 ? lower[k] : upper[k]; }
  /// The multiplier, or 0 if it presses against no bound.
  [[nodiscard]] double admissible(Index k, double multiplier) const {
    return std::isinf(pressed_bound(k, multiplier)) ? 0 : multiplier;
  }
};

struct Point {
  Vector x;
  Vector multipliers;  ///< One for each pair of bounds: z, then y.

  [[nodiscard]] static Point zero(const Program& program) {
    return {.x = Vector(program.n()), .multipliers = Vector(program.n() + program.m())};
  }
};

/// Checks one side's bounds, which are as many as `owner` has `unit`s. `absent` is the infinity of that side.
void copy_bounds(const char* name, ConstVectorView given, double absent, const char* owner, const char* unit,
                 VectorView to);

/// A finite bound on variable or row k: sign (its value - value) >= 0.
struct Bound {
  Index k;
  double sign;
  double value;
};
/// Those of equalities are left out.
[[nodiscard]] std::vector<Bound> inequalities_of(const Program& program);

/// Checks the caller's program. A maximisation becomes the minimisation of its negative.
[[nodiscard]] Program standard_form(const QuadraticProgram& given);

/// In words, the first lower bound that is above its upper bound.
[[nodiscard]] std::optional<std::string> find_crossed_bounds(const Program& program);

/// In the public form.
[[nodiscard]] QuadraticProgram as_given(Program program);

/// Q x + c
[[nodiscard]] Vector gradient_at(const Program& program, ConstVectorView x);

}  // namespace orthant::qp
