// The caller's matrix as `solve` sees it, so that one procedure serves dense and sparse.
#pragma once

#include <memory>

#include "linear/equilibrated.hpp"
#include "orthant/linear/banded.hpp"
#include "sparse/properties.hpp"

namespace orthant {

struct MatrixProfile {
  double one_norm = 0;
  double infinity_norm = 0;
  Bandwidth band;
  bool symmetric = false;  ///< Exactly.
  bool positive_diagonal = false;
};

/// What it takes to check an answer.
class CheckedMatrix {
 public:
  CheckedMatrix() = default;
  CheckedMatrix(const CheckedMatrix&) = delete;
  CheckedMatrix& operator=(const CheckedMatrix&) = delete;
  virtual ~CheckedMatrix() = default;

  [[nodiscard]] virtual Index size() const = 0;
  [[nodiscard]] virtual const MatrixProfile& profile() const = 0;
  /// R = R - A X
  virtual void subtract_product(ConstMatrixView X, MatrixView R) const = 0;
  /// At least |A| x, with the magnitudes of A's entries.
  [[nodiscard]] virtual Vector magnitude_product(ConstVectorView x) const = 0;
};

/// A stored matrix, borrowed. It is checked to be square and finite when this is made.
class SquareMatrix : public CheckedMatrix {
 public:
  [[nodiscard]] virtual Vector diagonal() const = 0;
  [[nodiscard]] virtual BandedMatrix as_banded() const = 0;

  /// Whether a factorization of the band is the cheapest.
  [[nodiscard]] virtual bool favours_band() const = 0;
  /// Whether a first try in single precision is likely to pay.
  [[nodiscard]] virtual bool favours_single_precision(Index right_sides) const = 0;
  /// By one of the methods that depend on the storage: triangular, cholesky, ldlt, lu or qr.
  [[nodiscard]] virtual Equilibrated factorize(SolveMethod method, bool single_precision,
                                               const SolveOptions& options) const = 0;
};

[[nodiscard]] std::unique_ptr<SquareMatrix> inspect(ConstMatrixView A);
[[nodiscard]] std::unique_ptr<SquareMatrix> inspect(const SparseMatrix& A);

}  // namespace orthant
