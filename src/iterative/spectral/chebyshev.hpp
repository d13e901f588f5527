// A Chebyshev polynomial of a symmetric sparse matrix, which is within [-1, 1] on the unwanted part of the spectrum
// and grows steeply beyond it. Lanczos on it needs about as many products in all, but orthogonalises only once for
// every `degree` of them, and orthogonalising is most of the cost when the product is cheap.
#pragma once

#include "iterative/spectral/restarts.hpp"

namespace orthant::spectral {

/// It works on scores: the eigenvalues of A for Which::largest, and of -A for Which::smallest.
class ChebyshevFilter {
 public:
  /// The identity, of degree 1.
  ChebyshevFilter(const SparseMatrix& A, Which which) : A_(&A), sign_(which == Which::largest ? 1 : -1) {}

  /// A filter fitted to what the Ritz values of this one reveal. By interlacing they lie below the eigenvalues, so
  /// the cut never passes a wanted one.
  [[nodiscard]] ChebyshevFilter sharpened(const RitzValues& ritz, Index count) const;

  [[nodiscard]] Index degree() const { return degree_; }
  [[nodiscard]] LinearOperator as_operator(SpectralReport& report) const;

  /// The residual in the polynomial that ensures the tolerance in A.
  [[nodiscard]] double threshold(const RitzValues& ritz, Index count, double tolerance) const;

 private:
  /// The score in A of a value of the polynomial; the cut for any value below 1.
  [[nodiscard]] double score_of(double value) const;

  const SparseMatrix* A_;
  double sign_;
  Index degree_ = 1;
  double centre_ = 0;
  double radius_ = 1;
};

}  // namespace orthant::spectral
