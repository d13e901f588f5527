// Facts about a sparse matrix that one pass over it reveals.
#pragma once

#include <optional>
#include <string_view>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

inline bool in_triangle(Triangle triangle, Index i, Index j) { return triangle == Triangle::lower ? j <= i : j >= i; }

void require_finite(std::string_view name, const SparseMatrix& A);

/// The largest sum of magnitudes in a column. With a triangle, of the symmetric matrix that it stands for.
[[nodiscard]] double one_norm(const SparseMatrix& A, std::optional<Triangle> triangle = {});
/// The sum of magnitudes in each row.
[[nodiscard]] Vector row_sums(const SparseMatrix& A);
/// The largest of them.
[[nodiscard]] double infinity_norm(const SparseMatrix& A);

/// An entry of a square matrix that differs from its mirror image by more than rounding.
[[nodiscard]] std::optional<SparseEntry> find_asymmetry(const SparseMatrix& A);
/// One that differs by more than `tolerance`.
[[nodiscard]] std::optional<SparseEntry> find_asymmetry(const SparseMatrix& A, double tolerance);
[[nodiscard]] bool same_pattern(const SparseMatrix& A, const SparseMatrix& B);

/// Square and exactly symmetric.
[[nodiscard]] bool is_symmetric(const SparseMatrix& A);
/// Throws unless A is square and symmetric up to rounding.
void require_symmetric(std::string_view name, const SparseMatrix& A);

/// How far the nonzero values reach below and above the diagonal.
struct Bandwidth {
  Index lower = 0;
  Index upper = 0;

  friend Bandwidth operator|(Bandwidth a, Bandwidth b) {
    return {.lower = std::max(a.lower, b.lower), .upper = std::max(a.upper, b.upper)};
  }
};

[[nodiscard]] Bandwidth bandwidth(const SparseMatrix& A);

}  // namespace orthant
