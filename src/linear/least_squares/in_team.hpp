// Least squares where each member of a team has some of the rows. Among several members the method is qr or svd.
#pragma once

#include "core/team.hpp"
#include "orthant/linear/least_squares.hpp"

namespace orthant {

[[nodiscard]] LeastSquaresBlockSolution least_squares(Team team, ConstMatrixView A, ConstMatrixView B,
                                                      const LeastSquaresOptions& options);
[[nodiscard]] LeastSquaresBlockSolution least_squares(Team team, const SparseMatrix& A, ConstMatrixView B,
                                                      const LeastSquaresOptions& options);

}  // namespace orthant
