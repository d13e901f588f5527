// Seeded test data and plain loops in extended precision, which share no code with the library that they check.
#pragma once

#include <cstdint>

#include "orthant/core/matrix.hpp"

namespace orthant::testing {

/// Entries uniform in [-1, 1).
Vector random_vector(Index size, std::uint64_t seed);
Matrix random_matrix(Index rows, Index cols, std::uint64_t seed);
Matrix random_symmetric(Index size, std::uint64_t seed);
/// Symmetric and strictly diagonally dominant.
Matrix random_positive_definite(Index size, std::uint64_t seed);
/// U diag(singular_values) V^T with random orthogonal U and V.
Matrix with_singular_values(Index rows, Index cols, ConstVectorView singular_values, std::uint64_t seed);
/// `count` values falling geometrically from 1 to 1 / condition.
Vector graded_values(Index count, double condition);
Matrix hilbert(Index size);

Matrix transposed(ConstMatrixView A);
Matrix times(ConstMatrixView A, ConstMatrixView B);
Vector times(ConstMatrixView A, ConstVectorView x);
double two_norm(ConstVectorView x);

/// |b - A x|_inf / (|A|_inf |x|_inf + |b|_inf)
double backward_error(ConstMatrixView A, ConstVectorView x, ConstVectorView b);

}  // namespace orthant::testing
