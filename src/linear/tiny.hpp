// `solve` for a dense system so small that allocating, and calling BLAS, would cost several times its arithmetic.
#pragma once

#include "orthant/linear/solve.hpp"

namespace orthant {

/// Nothing, and X untouched, unless the case is plain and its answer passes the check. The general path then decides.
[[nodiscard]] std::optional<SolveReport> solve_if_tiny(ConstMatrixView A, ConstMatrixView B, MatrixView X,
                                                       const SolveOptions& options);

}  // namespace orthant
