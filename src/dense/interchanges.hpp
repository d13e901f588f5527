// LAPACK's record of row swaps: step i exchanged row i with row |pivots[i]|, which counts from 1.
#pragma once

#include <cstdlib>
#include <utility>

#include "orthant/core/matrix.hpp"

namespace orthant {

template <class T>
void apply_interchanges(BasicVectorView<const int> pivots, BasicMatrixView<T> B) {
  for (Index j = 0; j < B.cols(); ++j) {
    for (Index i = 0; i < pivots.size(); ++i) std::swap(B(i, j), B(std::abs(pivots[i]) - 1, j));
  }
}

template <class T>
void undo_interchanges(BasicVectorView<const int> pivots, BasicMatrixView<T> B) {
  for (Index j = 0; j < B.cols(); ++j) {
    for (Index i = pivots.size() - 1; i >= 0; --i) std::swap(B(i, j), B(std::abs(pivots[i]) - 1, j));
  }
}

}  // namespace orthant
