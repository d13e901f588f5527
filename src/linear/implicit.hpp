// `solve` for a structured matrix that is never formed: an operator for the check, and its own factorizations.
#pragma once

#include <functional>
#include <vector>

#include "orthant/core/factorization.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

struct Approach {
  std::string_view name;
  /// It is given the 1-norm of the matrix.
  std::function<std::unique_ptr<Factorization>(double norm)> factorize;
};

/// Tries the approaches in order. Every one but the last is suspected of being unstable. With a `scale` d, they
/// factorize diag(d) A diag(d).
[[nodiscard]] Solution solve_structured(const LinearOperator& A, ConstVectorView b, const SolveOptions& options,
                                        const std::vector<Approach>& approaches, const Vector& scale = {});

/// A lower bound on |A|_1, or on |A^T|_1.
[[nodiscard]] double estimate_one_norm(const LinearOperator& A, Transpose transpose = Transpose::no);

}  // namespace orthant
