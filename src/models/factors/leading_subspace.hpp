// The leading singular vectors of a matrix that changes a little at a time, followed by subspace iteration.
#pragma once

#include "core/function_ref.hpp"
#include "core/random.hpp"
#include "orthant/core/linear_operator.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant::models {

/// op(A) B
using BlockProduct = FunctionRef<Matrix(ConstMatrixView B, Transpose transpose)>;

class LeadingSubspace {
 public:
  LeadingSubspace(Index rows, Index cols, Index width);

  /// One power step. It is exact once the width is the smaller side.
  [[nodiscard]] Svd<double> step(BlockProduct A);
  /// The triplets above the level, less the level: the nuclear norm's proximal operator. The width follows their
  /// number, unless that exceeds `most`.
  [[nodiscard]] Svd<double> shrink(BlockProduct A, double level, Index most);

 private:
  void resize(Index width);

  Index side_;
  Matrix V_;
  Random random_{1};
};

/// Keeps the values above the level, and lowers them by it.
[[nodiscard]] Svd<double> shrunk(const Svd<double>& triplets, double level);
/// U diag(values)
[[nodiscard]] Matrix scaled_left(const Svd<double>& triplets);
/// An upper estimate of the 2-norm, within this relative accuracy.
[[nodiscard]] double spectral_norm(const LinearOperator& A, double accuracy);

}  // namespace orthant::models
