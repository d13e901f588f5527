// A P = Q R by SuiteSparseQR, for a square or tall matrix of full column rank. Q stays implicit.
// For any other matrix, least_squares gives the minimum-norm solution.
#pragma once

#include "orthant/sparse/factorization.hpp"

namespace orthant {

/// Throws `singular` when a column depends on the others, whatever its scale.
/// solve(), log_determinant() and condition_estimate() need a square matrix.
class ORTHANT_API SparseQr final : public SparseFactorization {
 public:
  explicit SparseQr(const SparseMatrix& A, const SparseFactorOptions& options = {});
  [[nodiscard]] static SparseQr analyze(const SparseMatrix& A, const SparseFactorOptions& options = {});

  /// B = op(Q) B with the full Q. Its first columns span the range of A.
  void apply_q(MatrixView B, Transpose transpose = Transpose::no) const;

  /// The X that minimises |A X - B|. Transposed, the shortest X with A^T X = B.
  [[nodiscard]] Matrix solve_least_squares(ConstMatrixView B, Transpose transpose = Transpose::no) const;
  [[nodiscard]] Vector solve_least_squares(ConstVectorView b, Transpose transpose = Transpose::no) const;

 private:
  explicit SparseQr(std::unique_ptr<detail::SparseEngine> engine);
};

}  // namespace orthant
