// The inner products of a tall matrix's columns over some of its rows.
#pragma once

#include "core/function_ref.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant::smooth {

class SubsetGram {
 public:
  explicit SubsetGram(Index most_columns);

  /// With V and u the chosen rows of W and of `vector`: gram = V^T V and products = V^T u.
  void compute(ConstMatrixView W, ConstVectorView vector, FunctionRef<bool(Index row)> is_chosen, MatrixView gram,
               VectorView products);

 private:
  static constexpr Index strip = 512;

  Index width_;
  // A block of each for every thread.
  Matrix gathered_;
  Matrix sums_;
  BasicMatrix<Index> rows_;
};

}  // namespace orthant::smooth
