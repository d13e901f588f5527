// Lanczos bidiagonalisation with thick restarts (Baglama and Reichel). It keeps A V = U B and
// A^T U = V B^T + v r^T, and restarts with the leading singular vectors of the small B.
#pragma once

#include "iterative/basis.hpp"
#include "iterative/spectral/restarts.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant::spectral {

class RestartedBidiagonalization final : public RestartedProcess {
 public:
  /// A is at least as tall as wide, and `subspace` is below its width.
  RestartedBidiagonalization(const LinearOperator& A, Index subspace, ConstVectorView start, Random& random);

  [[nodiscard]] std::optional<RitzValues> expand() override;
  Index truncate(Index count) override;
  void reseed() override;

  /// The kept triplets.
  [[nodiscard]] Svd<double> triplets() const;

 private:
  /// Orthonormalizes column j of a basis, or replaces it if it is dependent. Returns the length that it had.
  double extend(Matrix& basis, Index j, VectorView coefficients);

  LinearOperator A_;
  Random& random_;
  Matrix U_;
  Matrix V_;
  Matrix B_;
  Svd<double> small_;
  Vector discarded_;
  Orthogonalizer orthogonalizer_;
  Index kept_ = 0;
};

}  // namespace orthant::spectral
