// P A = L U with partial pivoting, for any square matrix.
#pragma once

#include "orthant/core/factorization.hpp"

namespace orthant {

template <Scalar T = double>
class ORTHANT_API DenseLu final : public BasicFactorization<T> {
 public:
  /// Throws `singular` when a pivot is exactly zero. A matrix that is moved in is factorized in place.
  explicit DenseLu(BasicMatrixView<const T> A);
  explicit DenseLu(BasicMatrix<T>&& A);

  [[nodiscard]] Index size() const override { return factors_.rows(); }
  [[nodiscard]] LogDeterminant<T> log_determinant() const override;
  [[nodiscard]] Real<T> matrix_norm() const override { return norm_; }

  [[nodiscard]] BasicMatrix<T> lower() const;
  [[nodiscard]] BasicMatrix<T> upper() const;
  /// Row i of L U is row row_order()[i] of A.
  [[nodiscard]] IndexVector row_order() const;

 private:
  void factorize();
  void apply_inverse(BasicMatrixView<T> B, Transpose transpose) const override;

  BasicMatrix<T> factors_;
  BasicVector<int> pivots_;
  Real<T> norm_ = 0;
};

template <class Container>
DenseLu(const Container&) -> DenseLu<ScalarOf<Container>>;

}  // namespace orthant
