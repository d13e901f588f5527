// Linear constraints, as the methods above this module take them.
#pragma once

#include "orthant/conic/quadratic_program.hpp"

namespace orthant {

/// row_lower <= A x <= row_upper and lower <= x <= upper, with the conventions of QuadraticProgram.
struct Polyhedron {
  Coefficients A{};
  Vector row_lower{};
  Vector row_upper{};
  Vector lower{};
  Vector upper{};
};

}  // namespace orthant
