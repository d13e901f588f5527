// Least squares by LSQR and LSMR.
#pragma once

#include "linear/least_squares/refine.hpp"

namespace orthant::lsq {

[[nodiscard]] inline bool is_iterative(LeastSquaresMethod method) {
  return method == LeastSquaresMethod::lsqr || method == LeastSquaresMethod::lsmr;
}

/// A is the problem's own matrix as an operator, without the weights.
[[nodiscard]] Finished iterate(const Problem& problem, const LinearOperator& A, const LeastSquaresOptions& options,
                               Stopwatch clock);

}  // namespace orthant::lsq
