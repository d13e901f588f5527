// The triangular solves with a supernodal factor.
#pragma once

#include "sparse/ldlt/panels.hpp"

namespace orthant::ldlt {

class Substitution {
 public:
  /// `swaps` are the exchanges within each panel, or empty.
  Substitution(const PanelLayout& layout, ConstVectorView entries, BasicVectorView<const int> swaps)
      : layout_(layout), entries_(entries), swaps_(swaps) {}

  /// B = L^-1 B
  void forward(MatrixView B) const;
  /// B = L^-T B
  void backward(MatrixView B) const;

 private:
  const PanelLayout& layout_;
  ConstVectorView entries_;
  BasicVectorView<const int> swaps_;
};

}  // namespace orthant::ldlt
