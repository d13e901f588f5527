// Orthonormal bases of the Krylov space of start, A start, A^2 start, ..., with A projected on them.
// Each new vector is orthogonalised against all before it. If the space closes after k < steps, they return k steps,
// with a last basis vector and coefficient of zero.
#pragma once

#include "orthant/core/linear_operator.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// A V(:, 0..k-1) = V H, where V has k + 1 columns and H is upper Hessenberg of k + 1 by k.
struct ArnoldiFactorization {
  Matrix V;
  Matrix H;
};

/// The same for symmetric A, where H is tridiagonal. Both arrays have k entries.
struct LanczosFactorization {
  Matrix V;
  Vector diagonal;
  Vector subdiagonal;
};

[[nodiscard]] ORTHANT_API ArnoldiFactorization arnoldi(const LinearOperator& A, ConstVectorView start, Index steps);
/// Throws `not_symmetric` if the projection shows that A is not.
[[nodiscard]] ORTHANT_API LanczosFactorization lanczos(const LinearOperator& A, ConstVectorView start, Index steps);

}  // namespace orthant
