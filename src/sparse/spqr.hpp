// One call of SuiteSparseQR, with its results in Orthant's own types, so that any number of threads can use them.
#pragma once

#include "orthant/sparse/factorization.hpp"

namespace orthant {

/// An order of the columns, and what QR costs in it.
struct QrPlan {
  IndexVector order;
  FactorCost cost;
};

[[nodiscard]] QrPlan plan_qr(const SparseMatrix& A, const SparseFactorOptions& options);

/// A = Q [M; 0], where M has one row for each independent column and is triangular in those columns.
///
/// SuiteSparseQR's tolerance for a dependent column is absolute, so it is given columns of unit length.
class QrFactors {
 public:
  /// Keeps Q.
  QrFactors(const SparseMatrix& A, const QrPlan& plan);
  /// Applies Q^T to B and discards Q.
  QrFactors(const SparseMatrix& A, const QrPlan& plan, ConstMatrixView B);

  [[nodiscard]] Index rank() const { return pivot_columns_.size(); }
  [[nodiscard]] ConstIndexView independent_columns() const { return pivot_columns_; }
  [[nodiscard]] const SparseMatrix& m() const { return m_; }
  /// The first rank() rows of Q^T B.
  [[nodiscard]] const Matrix& projected() const { return projected_; }

  /// The x with M x = c that is zero in the dependent columns.
  void solve(ConstVectorView c, VectorView x) const;
  /// The y for which M^T y equals g in the independent columns. It overwrites g.
  void solve_transposed(VectorView g, VectorView y) const;

  void apply_q(VectorView x, Transpose transpose) const;
  [[nodiscard]] LogDeterminant<double> log_determinant() const;

  /// An estimate of the condition number of the independent columns at unit length. If it is huge, the factorization
  /// has overlooked a dependence, as it can (Heath).
  [[nodiscard]] double scaled_condition() const;

 private:
  void factorize(const SparseMatrix& A, const QrPlan& plan, const ConstMatrixView* B);

  SparseMatrix m_;
  IndexVector pivot_columns_;
  Vector pivots_;
  Vector column_scale_;
  Matrix projected_;

  SparseMatrix reflectors_;  // one to a row
  Vector tau_;
  IndexVector row_places_;
};

}  // namespace orthant
