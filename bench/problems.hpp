// The inputs that the compiled benchmarks share, and the checks of their answers.
#pragma once

#include "orthant/sparse/gallery.hpp"

namespace orthant::bench {

[[nodiscard]] Vector random_vector(Index size, std::uint64_t seed = 1);
[[nodiscard]] Matrix random_matrix(Index rows, Index cols, std::uint64_t seed = 2);
[[nodiscard]] Matrix random_positive_definite(Index size);

// The checks are plain loops that share no code with either side.
[[nodiscard]] Vector times(ConstMatrixView A, ConstVectorView x);
[[nodiscard]] Vector times(const SparseMatrix& A, ConstVectorView x);
/// |x - expected|_2 / |expected|_2
[[nodiscard]] double relative_error(ConstVectorView x, ConstVectorView expected);
[[nodiscard]] double backward_error(ConstMatrixView A, ConstVectorView x, ConstVectorView b);
[[nodiscard]] double backward_error(const SparseMatrix& A, ConstVectorView x, ConstVectorView b);
/// Of C = A B, along a random vector.
[[nodiscard]] double product_error(ConstMatrixView A, ConstMatrixView B, ConstMatrixView C);

/// |A^T (b - A x)| / (|A|_F |b - A x|)
[[nodiscard]] double least_squares_error(ConstMatrixView A, ConstVectorView x, ConstVectorView b);
/// Of A V = U diag(values) and U^T U = I, along a random vector.
[[nodiscard]] double svd_error(ConstMatrixView A, ConstMatrixView U, ConstVectorView values, ConstMatrixView V);
/// The larger of the relative residuals and the distance from the largest eigenvalues of Poisson size^3, which are
/// known, repeats included. The pairs may be in any order.
[[nodiscard]] double poisson_eigen_error(Index size, ConstVectorView values, ConstMatrixView vectors);

/// Rank 20 plus noise. The level lies between the singular values of the two.
[[nodiscard]] Matrix noisy_low_rank(Index size);
inline constexpr double nuclear_level = 20;
/// How far X is from V with its singular values lowered by that level, along a random vector.
[[nodiscard]] double thresholding_error(ConstMatrixView V, ConstMatrixView X);

}  // namespace orthant::bench
