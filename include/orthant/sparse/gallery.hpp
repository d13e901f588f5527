// Test problems: finite differences, finite elements and networks. docs/sparse.md describes each.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::gallery {

inline constexpr double default_ratio = 1e-3;
inline constexpr double default_contrast = 1e4;
inline constexpr double default_velocity = 100;

// Finite differences on a grid with `size` interior points a side and zero boundary values. Each matrix is scaled by
// the square of the spacing h = 1 / (size + 1), and the first coordinate varies fastest.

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

struct ProblemOptions {
  std::optional<double> parameter{};  ///< Its meaning and its default depend on the problem.
  bool shuffle = false;               ///< Renumber the nodes in a fixed pseudo-random order.
};

/// The system A x = b, and the eigenproblem A x = lambda mass x.
struct Problem {
  SparseMatrix A{};
  Vector b{};           ///< A physical load, in the range of A.
  SparseMatrix mass{};  ///< The consistent mass matrix. It has no rows if the problem has none.
  /// The near null space, in columns: six rigid motions, or the constant. It has no rows if the problem has none.
  Matrix modes{};
  Index block_size = 1;  ///< The unknowns of a node, which are adjacent: 3 for a solid.
};

/// The functions above, and the problems of finite elements and networks.
[[nodiscard]] ORTHANT_API std::vector<std::string_view> names();
/// The result is the same to the bit for any number of threads.
[[nodiscard]] ORTHANT_API Problem problem(std::string_view name, Index size, const ProblemOptions& options = {});
/// The matrix A alone.
[[nodiscard]] ORTHANT_API SparseMatrix generate(std::string_view name, Index size,
                                                std::optional<double> parameter = {});

}  // namespace orthant::gallery
