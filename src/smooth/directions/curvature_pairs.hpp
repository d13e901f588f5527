// The last few steps s and changes in the gradient y, with all their inner products.
#pragma once

#include "iterative/basis.hpp"
#include "smooth/evaluator.hpp"

namespace orthant::smooth {

/// The pairs are columns s, y, s, y, ... of one matrix W, in a ring.
class CurvaturePairs {
 public:
  CurvaturePairs(Index size, Index memory);

  /// One pass over W gives its products with the new s, the new y and the new gradient. A pair without positive
  /// curvature is left out.
  void add(const Iterate& from, const Iterate& to);
  bool clear() { return std::exchange(count_, 0) > 0; }

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] ConstMatrixView w() const { return W_.block(0, 0, W_.rows(), 2 * count_); }
  /// The columns of W for a pair; age 0 is the oldest.
  [[nodiscard]] Index s(Index age) const { return 2 * ((newest_ + 1 + age) % count_); }
  [[nodiscard]] Index y(Index age) const { return s(age) + 1; }

  /// W^T W, and W^T times the last gradient.
  [[nodiscard]] double gram(Index i, Index j) const { return gram_(i, j); }
  [[nodiscard]] ConstVectorView along_gradient() const { return products_.column(2).segment(0, 2 * count_); }
  /// y.y / s.y of the newest pair: the curvature that is assumed outside the span of W.
  [[nodiscard]] double theta() const {
    return gram_(y(count_ - 1), y(count_ - 1)) / gram_(s(count_ - 1), y(count_ - 1));
  }

 private:
  Matrix W_;
  Matrix gram_;
  Matrix products_;
  Projector projector_;
  Index count_ = 0;
  Index newest_ = 0;
};

}  // namespace orthant::smooth
