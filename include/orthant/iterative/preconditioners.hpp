// Preconditioners: operators that apply a cheap approximation of A^-1.
//
// Naming one in SolveOptions::preconditioner builds it for that solve. Build it here to keep it for many solves,
// and pass it as `custom_preconditioner`.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

enum class Preconditioner {
  automatic,  ///< Chosen for the method and the matrix; none for an operator.
  none,
  jacobi,  ///< The inverse of the diagonal.
};

/// Divides by the diagonal of A. A zero on it is an error.
[[nodiscard]] ORTHANT_API LinearOperator jacobi(const SparseMatrix& A);
/// The same for an operator whose diagonal is known.
[[nodiscard]] ORTHANT_API LinearOperator jacobi(ConstVectorView diagonal);

}  // namespace orthant
