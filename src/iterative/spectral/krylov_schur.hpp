// The Krylov-Schur process (Stewart). It keeps A V = V H + v h^T, and restarts by bringing H to Schur form with the
// wanted values first and dropping the rest. For symmetric A that form is diagonal, the steps are Lanczos's, and this
// is the thick restart of Wu and Simon.
#pragma once

#include "iterative/basis.hpp"
#include "iterative/spectral/restarts.hpp"

namespace orthant::spectral {

[[nodiscard]] double score(Which which, std::complex<double> value);

class KrylovSchur final : public RestartedProcess {
 public:
  /// `subspace` is below the order of A. An empty or zero start is replaced by a random one.
  KrylovSchur(const LinearOperator& A, bool symmetric, Which which, Index subspace, ConstVectorView start,
              Random& random);

  [[nodiscard]] std::optional<RitzValues> expand() override;
  Index truncate(Index count) override;
  void reseed() override;

  /// The kept vectors, orthonormal.
  [[nodiscard]] ConstMatrixView basis() const { return V_.block(0, 0, V_.rows(), kept_); }
  /// The largest magnitude of a Ritz value so far.
  [[nodiscard]] double norm() const { return norm_; }

 private:
  [[nodiscard]] bool step(Index j);
  void diagonalize();
  void triangularize();

  LinearOperator A_;
  bool symmetric_;
  Which which_;
  Random& random_;
  Matrix V_;
  Matrix H_;
  Matrix T_;  // the square part of H is Q T Q^T
  Matrix Q_;
  Orthogonalizer orthogonalizer_;
  Index kept_ = 0;
  double norm_ = 0;
};

}  // namespace orthant::spectral
