// Problems of W. Hock and K. Schittkowski, "Test examples for nonlinear programming codes" (1981).
#pragma once

#include <array>
#include <vector>

#include "orthant/constrained/nonlinear_program.hpp"

namespace orthant::testing {

/// A number with its gradient.
struct Dual {
  double value = 0;
  std::array<double, 10> gradient{};

  Dual(double constant = 0) : value(constant) {}
};

struct HockSchittkowski {
  int number;
  double optimum;
  std::vector<double> start;
  std::vector<double> lower;  ///< Empty if there is none.
  std::vector<double> upper;
  int equalities;
  /// The objective, the constraints that must be 0, and those that must be at least 0.
  std::vector<Dual> (*formulas)(const Dual* x);

  /// It keeps the last result, as the values and derivatives at one x are asked for in several calls.
  [[nodiscard]] const std::vector<Dual>& at(const double* x) const;
  [[nodiscard]] NonlinearProgram program() const;
  /// The larger of the objective's relative error and the worst violation.
  [[nodiscard]] double error(const double* x) const;

  mutable std::vector<double> last_x{};
  mutable std::vector<Dual> last_result{};
};

[[nodiscard]] const std::vector<HockSchittkowski>& hock_schittkowski();

}  // namespace orthant::testing
