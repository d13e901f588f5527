// Choosing units in which the entries of Q and A, the bounds and the costs are all near 1.
#pragma once

#include "conic/qp/program.hpp"

namespace orthant::qp {

/// All are powers of two, so scaling makes no rounding error.
struct Units {
  Vector of_bounds;  ///< Of each variable, then each row: a value before scaling is its unit times the value after.
  double of_objective = 1;
};

/// Scales the program in place.
[[nodiscard]] Units equilibrate(Program& program);

}  // namespace orthant::qp
