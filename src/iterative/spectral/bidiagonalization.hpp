// Lanczos bidiagonalisation with thick restarts (Baglama and Reichel), by single vectors or by pairs. It keeps
// A V = U B and A^T U = V B^T + W C^T, where W holds the next vectors of V, and restarts with the leading singular
// vectors of the small B.
#pragma once

#include <functional>

#include "iterative/basis.hpp"
#include "iterative/spectral/restarts.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant::spectral {

/// U = A V - known, and W = A^T U, for two columns.
using PairProduct = std::function<void(ConstMatrixView V, ConstMatrixView known, MatrixView U, MatrixView W)>;

class RestartedBidiagonalization final : public RestartedProcess {
 public:
  /// A is at least as tall as wide, and `subspace` is below its width. It goes by pairs if it has their product.
  RestartedBidiagonalization(const LinearOperator& A, PairProduct pair_product, Index subspace, ConstVectorView start,
                             Random& random);

  [[nodiscard]] std::optional<RitzValues> expand() override;
  [[nodiscard]] bool is_full() const override { return size_ + width_ > B_.cols(); }
  Index truncate(Index count) override;
  void reseed() override;

  /// The kept triplets.
  [[nodiscard]] Svd<double> triplets(Index most) const;

 private:
  void multiply_next();
  /// Makes one column of those products the next u and v. False if it is not finite.
  bool admit(Index column);
  /// Orthonormalizes column j of a basis, or replaces it if it is dependent. Returns the length that it had.
  double extend(Matrix& basis, Index j, VectorView coefficients);

  LinearOperator A_;
  PairProduct pair_product_;
  Index width_;
  Random& random_;
  Matrix U_;
  Matrix V_;
  Matrix B_;
  Matrix C_;
  Matrix known_;  // U C
  Svd<double> small_;
  Vector removed_;
  Orthogonalizer orthogonalizer_;
  Index kept_ = 0;
  Index size_ = 0;
};

}  // namespace orthant::spectral
