// Matrices that are their own factorization. A zero on the diagonal throws `singular`.
#pragma once

#include <memory>

#include "orthant/core/factorization.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

[[nodiscard]] std::unique_ptr<Factorization> diagonal_factorization(Vector diagonal);

// These borrow A, whose 1-norm is `norm`.
[[nodiscard]] std::unique_ptr<Factorization> triangular_factorization(ConstMatrixView A, Triangle triangle,
                                                                      double norm);
[[nodiscard]] std::unique_ptr<Factorization> triangular_factorization(const SparseMatrix& A, Triangle triangle,
                                                                      double norm);

}  // namespace orthant
