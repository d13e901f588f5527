// Iterative refinement: solve, compute the residual with the caller's own matrix, solve for a correction, repeat.
#pragma once

#include "core/iteration_loop.hpp"
#include "linear/square_matrix.hpp"

namespace orthant {

struct Refined {
  Matrix X;
  Matrix residual;
  /// For each column, the larger of its backward errors in the caller's system and in the scaled one.
  Vector errors;
};

/// Refines until every error is at rounding level or has stopped halving. No column ever gets worse.
[[nodiscard]] Refined solve_and_refine(const CheckedMatrix& A, const Equilibrated& factor, ConstMatrixView B,
                                       IterationLoop& loop);

[[nodiscard]] double backward_error(const CheckedMatrix& A, ConstVectorView r, ConstVectorView x, ConstVectorView b);

}  // namespace orthant
