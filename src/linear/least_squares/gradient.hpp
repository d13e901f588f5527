// A^T W (b - A x) in twice the working precision. Near the solution both products cancel almost completely, and in
// plain doubles refinement would have only rounding errors to work with.
#pragma once

#include "linear/least_squares/problem.hpp"

namespace orthant::lsq {

struct Gradient {
  Vector values;
  double residual_norm = 0;  ///< The weighted |b - A x|
  double fitted_norm = 0;    ///< The weighted |A x|
};

[[nodiscard]] Gradient accurate_gradient(const Problem& problem, ConstVectorView x, ConstVectorView b);

}  // namespace orthant::lsq
