// Orders: order[i] is the old position of what comes i-th.
#pragma once

#include <string_view>

#include "orthant/core/matrix.hpp"

namespace orthant {

[[nodiscard]] IndexVector natural_order(Index size);
[[nodiscard]] IndexVector inverse_order(ConstIndexView order);

/// +1 for an even permutation, -1 for an odd one.
[[nodiscard]] int parity(ConstIndexView order);

/// Throws unless `order` holds each of 0, ..., size - 1 once.
void require_permutation(std::string_view name, ConstIndexView order, Index size);

/// New row i is old row order[i]; transposed, new row order[i] is old row i.
template <class T>
void permute_rows(ConstIndexView order, BasicMatrixView<T> B, Transpose transpose = Transpose::no) {
  auto old = BasicVector<T>::uninitialized(B.rows());
  for (Index j = 0; j < B.cols(); ++j) {
    std::copy_n(B.column(j).data(), B.rows(), old.data());
    if (transpose == Transpose::no) {
      for (Index i = 0; i < B.rows(); ++i) B(i, j) = old[order[i]];
    } else {
      for (Index i = 0; i < B.rows(); ++i) B(order[i], j) = old[i];
    }
  }
}

}  // namespace orthant
