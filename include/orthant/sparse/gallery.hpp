// Test matrices: finite differences on a grid with `size` interior points a side and zero boundary values.
// Each is scaled by the square of the spacing h = 1 / (size + 1), and the first coordinate varies fastest.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::gallery {

inline constexpr double default_ratio = 1e-3;
inline constexpr double default_contrast = 1e4;
inline constexpr double default_velocity = 100;

/// The negative Laplacian: 2, 4 or 6 on the diagonal and -1 for each neighbour. Positive definite.
[[nodiscard]] ORTHANT_API SparseMatrix poisson1d(Index size);
[[nodiscard]] ORTHANT_API SparseMatrix poisson2d(Index size);
[[nodiscard]] ORTHANT_API SparseMatrix poisson3d(Index size);

/// Diffusion that is `ratio` times as strong along the last axis as along the others. Positive definite.
[[nodiscard]] ORTHANT_API SparseMatrix anisotropic2d(Index size, double ratio = default_ratio);
[[nodiscard]] ORTHANT_API SparseMatrix anisotropic3d(Index size, double ratio = default_ratio);

/// Diffusion whose coefficient is 1 or `contrast` on a checkerboard of four cells a side. Positive definite.
[[nodiscard]] ORTHANT_API SparseMatrix jumping2d(Index size, double contrast = default_contrast);
[[nodiscard]] ORTHANT_API SparseMatrix jumping3d(Index size, double contrast = default_contrast);

/// -laplace(u) + velocity (1, ..., 1) . grad(u), with upwind differences. Not symmetric.
[[nodiscard]] ORTHANT_API SparseMatrix convection2d(Index size, double velocity = default_velocity);
[[nodiscard]] ORTHANT_API SparseMatrix convection3d(Index size, double velocity = default_velocity);

[[nodiscard]] ORTHANT_API std::vector<std::string_view> names();
/// The matrix of the function of that name.
[[nodiscard]] ORTHANT_API SparseMatrix generate(std::string_view name, Index size,
                                                std::optional<double> parameter = {});

}  // namespace orthant::gallery
