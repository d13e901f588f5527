// The reflector that takes a vector to a multiple of the first unit vector.
#pragma once

#include "orthant/dense/blas.hpp"

namespace orthant {

/// H = I - tau v v^H with v[0] = 1. It is unitary, and H x = beta e_1 with a real beta.
template <Scalar T = double>
class ORTHANT_API Householder {
 public:
  explicit Householder(BasicVectorView<const T> x);

  [[nodiscard]] BasicVectorView<const T> v() const { return v_; }
  [[nodiscard]] T tau() const { return tau_; }
  [[nodiscard]] Real<T> beta() const { return beta_; }

  /// B = H B, or B = B H.
  void apply(BasicMatrixView<T> B, Side side = Side::left) const;
  void apply(BasicVectorView<T> b) const { apply(as_column(b)); }

 private:
  BasicVector<T> v_;
  T tau_ = 0;
  Real<T> beta_ = 0;
};

template <class Container>
Householder(const Container&) -> Householder<ScalarOf<Container>>;

}  // namespace orthant
