// Square matrices that are constant along each diagonal.
#pragma once

#include "orthant/linear/solve.hpp"

namespace orthant {

class ORTHANT_API ToeplitzMatrix {
 public:
  /// The two must start with the same entry.
  ToeplitzMatrix(ConstVectorView first_column, ConstVectorView first_row);
  /// Symmetric.
  explicit ToeplitzMatrix(ConstVectorView first_column) : ToeplitzMatrix(first_column, first_column) {}

  [[nodiscard]] Index size() const { return (diagonals_.size() + 1) / 2; }
  /// One entry for each diagonal, from the top right corner to the bottom left.
  [[nodiscard]] ConstVectorView diagonals() const { return diagonals_; }
  [[nodiscard]] Matrix to_dense() const;

 private:
  Vector diagonals_;
};

/// It keeps a copy of the matrix.
[[nodiscard]] ORTHANT_API LinearOperator as_operator(const ToeplitzMatrix& A);

/// By Levinson's recursion in O(n^2) time and O(n) memory, refined and checked. The recursion cannot pivot, so where a
/// leading block is nearly singular, dense LU takes over.
[[nodiscard]] ORTHANT_API Solution solve(const ToeplitzMatrix& A, ConstVectorView b, const SolveOptions& options = {});

}  // namespace orthant
