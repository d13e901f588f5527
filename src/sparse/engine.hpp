// The part of a SparseFactorization that differs from method to method.
#pragma once

#include "orthant/sparse/factorization.hpp"

namespace orthant::detail {

/// A derived constructor analyses the pattern and sets `cost_`. The methods below are called only on checked
/// input, and never for a matrix of order 0.
class SparseEngine {
 public:
  enum class Shape { general, symmetric, tall };

  SparseEngine(const SparseMatrix& A, const SparseFactorOptions& options, Shape shape);
  SparseEngine(const SparseEngine&) = delete;
  SparseEngine& operator=(const SparseEngine&) = delete;
  virtual ~SparseEngine() = default;

  /// Checks the pattern and the values, and factorizes.
  void refactor(const SparseMatrix& A);
  virtual void solve(MatrixView B, Transpose transpose) const = 0;
  [[nodiscard]] virtual LogDeterminant<double> log_determinant() const = 0;

  [[nodiscard]] Index rows() const { return offsets_.size() - 1; }
  /// The number of columns.
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const FactorCost& cost() const { return cost_; }
  /// |A|_1, once a factorization has succeeded.
  [[nodiscard]] std::optional<double> norm() const { return norm_; }

 protected:
  /// The half that a symmetric method reads.
  [[nodiscard]] Triangle triangle() const { return triangle_.value_or(Triangle::lower); }

  FactorCost cost_;
  double given_norm_ = 0;  ///< |A|_1 of the matrix that is being factorized.

 private:
  virtual void factorize(const SparseMatrix& A) = 0;

  Index size_;
  IndexVector offsets_;
  BasicVector<ColumnIndex> columns_;
  Shape shape_;
  std::optional<Triangle> triangle_;
  std::optional<double> norm_;
};

}  // namespace orthant::detail
