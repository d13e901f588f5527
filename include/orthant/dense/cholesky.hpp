// A = L L^H for a symmetric or Hermitian positive definite matrix.
#pragma once

#include <optional>

#include "orthant/core/factorization.hpp"

namespace orthant {

template <Scalar T = double>
class ORTHANT_API DenseCholesky final : public BasicFactorization<T> {
 public:
  /// With a `triangle`, only that half of A is read. Without, A must be symmetric up to rounding.
  /// Throws `not_positive_definite`. A matrix that is moved in is factorized in place.
  explicit DenseCholesky(BasicMatrixView<const T> A, std::optional<Triangle> triangle = {});
  explicit DenseCholesky(BasicMatrix<T>&& A, std::optional<Triangle> triangle = {});

  [[nodiscard]] Index size() const override { return factor_.rows(); }
  [[nodiscard]] LogDeterminant<T> log_determinant() const override;
  [[nodiscard]] Real<T> matrix_norm() const override;

  [[nodiscard]] BasicMatrix<T> lower() const;

  /// Becomes the factorization of A + x x^H, in O(n^2) operations.
  void update(BasicVectorView<const T> x);
  /// Becomes the factorization of A - x x^H. If that is not positive definite, throws and stays as it was.
  void downdate(BasicVectorView<const T> x);

 private:
  void factorize();
  void apply_inverse(BasicMatrixView<T> B, Transpose transpose) const override;

  BasicMatrix<T> factor_;
  std::optional<Real<T>> norm_;  // unknown after an update
};

template <class Container>
DenseCholesky(const Container&, std::optional<Triangle> = {}) -> DenseCholesky<ScalarOf<Container>>;

}  // namespace orthant
