// What stands behind a LinearOperator. The library's own operators override the optional parts to fuse passes.
#pragma once

#include "orthant/core/linear_operator.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant::detail {

/// Nothing here checks sizes: LinearOperator or the solver has.
class OperatorModel {
 public:
  OperatorModel(Index rows, Index cols) : rows_(rows), cols_(cols) {}
  OperatorModel(const OperatorModel&) = delete;
  OperatorModel& operator=(const OperatorModel&) = delete;
  virtual ~OperatorModel() = default;

  [[nodiscard]] Index rows() const noexcept { return rows_; }
  [[nodiscard]] Index cols() const noexcept { return cols_; }

  virtual void apply(ConstVectorView x, VectorView y) const = 0;
  /// A model overrides this, or else has_transpose.
  virtual void apply_transposed(ConstVectorView x, VectorView y) const;
  [[nodiscard]] virtual bool has_transpose() const noexcept { return true; }

  /// y = A x for square A; returns x . y.
  [[nodiscard]] virtual double apply_and_dot(ConstVectorView x, VectorView y) const;

  /// u = A v - beta previous, and w = A^T u. `previous` is not read if beta is 0.
  virtual void apply_and_return(ConstVectorView v, double beta, ConstVectorView previous, VectorView u,
                                VectorView w) const;

  /// Y = op(A) X
  virtual void apply_to_block(ConstMatrixView X, MatrixView Y, Transpose transpose) const;

  /// The entries of a diagonal operator, and nothing for any other.
  [[nodiscard]] virtual ConstVectorView diagonal_entries() const { return {}; }

 private:
  Index rows_;
  Index cols_;
};

}  // namespace orthant::detail
