// P A P^T = L D L^H for a symmetric or Hermitian matrix, definite or not. D has blocks of order 1 and 2, chosen by
// rook pivoting, which keeps the entries of L bounded.
#pragma once

#include <optional>

#include "orthant/core/factorization.hpp"

namespace orthant {

template <Scalar T = double>
class ORTHANT_API DenseLdlt final : public BasicFactorization<T> {
 public:
  /// With a `triangle`, only that half of A is read. Without, A must be symmetric up to rounding.
  /// A singular matrix is factorized too, so that its inertia is known; solving with it throws `singular`.
  explicit DenseLdlt(BasicMatrixView<const T> A, std::optional<Triangle> triangle = {});
  explicit DenseLdlt(BasicMatrix<T>&& A, std::optional<Triangle> triangle = {});

  [[nodiscard]] Index size() const override { return factors_.rows(); }
  [[nodiscard]] LogDeterminant<T> log_determinant() const override;
  [[nodiscard]] Real<T> matrix_norm() const override { return norm_; }

  /// That of D, by Sylvester's law. Only a pivot of exactly zero counts as a zero eigenvalue.
  [[nodiscard]] Inertia inertia() const { return inertia_; }

 private:
  void factorize();
  void apply_inverse(BasicMatrixView<T> B, Transpose transpose) const override;

  BasicMatrix<T> factors_;
  BasicVector<T> subdiagonal_;  // of D: nonzero exactly where a block of order 2 starts
  BasicVector<int> pivots_;
  Inertia inertia_;
  Real<T> norm_ = 0;
};

template <class Container>
DenseLdlt(const Container&, std::optional<Triangle> = {}) -> DenseLdlt<ScalarOf<Container>>;

}  // namespace orthant
