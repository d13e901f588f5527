// Solving with a large matrix that is an easy one plus a few rows and columns, or plus a few products of vectors.
// Both are as accurate as the easy matrix is well conditioned.
#pragma once

#include <memory>

#include "orthant/dense/lu.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

/// [A B; C D] through any factorization of A, which it borrows, and the Schur complement D - C A^-1 B.
class ORTHANT_API BlockElimination final : public Factorization {
 public:
  BlockElimination(const Factorization& A, ConstMatrixView B, ConstMatrixView C, ConstMatrixView D);
  BlockElimination(const Factorization&&, ConstMatrixView, ConstMatrixView, ConstMatrixView) = delete;

  [[nodiscard]] ConstMatrixView schur_complement() const { return schur_; }

  [[nodiscard]] Index size() const override { return solved_.rows() + schur_.rows(); }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  /// An upper bound, within a factor of two.
  [[nodiscard]] double matrix_norm() const override { return norm_; }

 private:
  void apply_inverse(MatrixView X, Transpose transpose) const override;

  const Factorization* leading_;
  Matrix solved_;  // A^-1 B
  Matrix C_;
  Matrix schur_;
  DenseLu<double> schur_factor_;
  double norm_;
};

/// A + B C by the matrix inversion lemma, through any factorization of A, which it borrows.
/// With k columns in B it costs k solves with A and 2 n k^2 operations.
class ORTHANT_API LowRankUpdate final : public Factorization {
 public:
  LowRankUpdate(const Factorization& A, ConstMatrixView B, ConstMatrixView C);
  LowRankUpdate(const Factorization&&, ConstMatrixView, ConstMatrixView) = delete;
  /// For diagonal A.
  LowRankUpdate(ConstVectorView diagonal, ConstMatrixView B, ConstMatrixView C);

  [[nodiscard]] Index size() const override { return solved_.rows(); }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  /// The upper bound |A| + |B| |C|.
  [[nodiscard]] double matrix_norm() const override { return norm_; }

 private:
  LowRankUpdate(std::shared_ptr<const Factorization> A, ConstMatrixView B, ConstMatrixView C);
  void apply_inverse(MatrixView X, Transpose transpose) const override;

  std::shared_ptr<const Factorization> base_;
  Matrix solved_;  // A^-1 B
  Matrix C_;
  DenseLu<double> capacitance_;  // I + C A^-1 B
  double norm_;
};

/// diag(diagonal) + B C. It borrows all three.
struct DiagonalPlusLowRank {
  ConstVectorView diagonal;
  ConstMatrixView B;
  ConstMatrixView C;
};

[[nodiscard]] ORTHANT_API LinearOperator as_operator(const DiagonalPlusLowRank& A);

/// By the matrix inversion lemma, refined and checked, in time and memory linear in n. Where a tiny diagonal entry
/// defeats the lemma, sparse LU of [diag B; C -I] takes over.
[[nodiscard]] ORTHANT_API Solution solve(const DiagonalPlusLowRank& A, ConstVectorView b,
                                         const SolveOptions& options = {});

}  // namespace orthant
