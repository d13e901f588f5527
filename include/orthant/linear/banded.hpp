// Matrices whose nonzeros lie near the diagonal. Time and memory are linear in the order.
// `solve` recognises them by itself in dense and sparse matrices.
#pragma once

#include "orthant/core/factorization.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

class ORTHANT_API BandedMatrix {
 public:
  /// Zeros, with room for `lower` diagonals below the main one and `upper` above it.
  BandedMatrix(Index size, Index lower, Index upper);
  /// From LAPACK's band storage: entry (i, j) is diagonals(upper + i - j, j).
  BandedMatrix(ConstMatrixView diagonals, Index upper);
  /// The narrowest band that holds the nonzeros.
  explicit BandedMatrix(const SparseMatrix& A);

  [[nodiscard]] Index size() const { return diagonals_.cols(); }
  [[nodiscard]] Index lower() const { return diagonals_.rows() - 1 - upper_; }
  [[nodiscard]] Index upper() const { return upper_; }
  [[nodiscard]] ConstMatrixView diagonals() const { return diagonals_; }

  /// Zero outside the band.
  [[nodiscard]] double operator()(Index i, Index j) const;
  /// A position outside the band is an error.
  void set(Index i, Index j, double value);

  [[nodiscard]] SparseMatrix to_sparse() const;

 private:
  Matrix diagonals_;
  Index upper_;
};

[[nodiscard]] inline Solution solve(const BandedMatrix& A, ConstVectorView b, const SolveOptions& options = {}) {
  return solve(A.to_sparse(), b, options);
}

/// LU with partial pivoting. Throws `singular` when a pivot is exactly zero.
class ORTHANT_API BandedLu final : public Factorization {
 public:
  explicit BandedLu(const BandedMatrix& A);

  [[nodiscard]] Index size() const override { return factors_.cols(); }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  [[nodiscard]] double matrix_norm() const override { return norm_; }

 private:
  void apply_inverse(MatrixView B, Transpose transpose) const override;

  Matrix factors_;
  BasicVector<int> pivots_;
  Index lower_;
  double norm_;
};

/// Throws `not_symmetric` and `not_positive_definite`.
class ORTHANT_API BandedCholesky final : public Factorization {
 public:
  explicit BandedCholesky(const BandedMatrix& A);

  [[nodiscard]] Index size() const override { return factor_.cols(); }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  [[nodiscard]] double matrix_norm() const override { return norm_; }

 private:
  void apply_inverse(MatrixView B, Transpose transpose) const override;

  Matrix factor_;
  double norm_;
};

/// LU with partial pivoting of three diagonals. Throws `singular` when a pivot is exactly zero.
class ORTHANT_API TridiagonalLu final : public Factorization {
 public:
  TridiagonalLu(ConstVectorView below, ConstVectorView diagonal, ConstVectorView above);

  [[nodiscard]] Index size() const override { return diagonal_.size(); }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  [[nodiscard]] double matrix_norm() const override { return norm_; }

 private:
  void apply_inverse(MatrixView B, Transpose transpose) const override;

  Vector below_;
  Vector diagonal_;
  Vector above_;
  Vector second_above_;
  BasicVector<int> pivots_;
  double norm_ = 0;
};

}  // namespace orthant
