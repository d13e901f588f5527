// A permutation matrix, stored as an order.
#pragma once

#include "orthant/core/factorization.hpp"

namespace orthant {

/// (P x)[i] = x[order[i]]. It is its own factorization: solve() undoes it, and log_determinant() has its sign.
class ORTHANT_API Permutation final : public Factorization {
 public:
  explicit Permutation(ConstIndexView order);

  [[nodiscard]] Index size() const override { return order_.size(); }
  [[nodiscard]] ConstIndexView order() const { return order_; }
  [[nodiscard]] Permutation inverse() const;
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  [[nodiscard]] double matrix_norm() const override { return 1; }

  /// B = op(P) B
  void apply(MatrixView B, Transpose transpose = Transpose::no) const;
  [[nodiscard]] Vector operator*(ConstVectorView x) const;
  [[nodiscard]] Permutation operator*(const Permutation& other) const;

 private:
  void apply_inverse(MatrixView B, Transpose transpose) const override;

  IndexVector order_;
};

}  // namespace orthant
