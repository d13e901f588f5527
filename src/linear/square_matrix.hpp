// The caller's matrix as `solve` sees it, so that one procedure serves dense and sparse.
#pragma once

#include <memory>

#include "linear/equilibrated.hpp"
#include "orthant/linear/solve.hpp"
#include "sparse/properties.hpp"

namespace orthant {

struct MatrixProfile {
  double one_norm = 0;
  double infinity_norm = 0;
  Bandwidth band;
  bool symmetric = false;  ///< Exactly.
  bool positive_diagonal = false;
};

/// One way to factorize.
struct Attempt {
  SolveMethod method;
  bool single_precision = false;
};

/// A matrix is checked to be square and finite when this is made. It is borrowed.
class SquareMatrix {
 public:
  SquareMatrix() = default;
  SquareMatrix(const SquareMatrix&) = delete;
  SquareMatrix& operator=(const SquareMatrix&) = delete;
  virtual ~SquareMatrix() = default;

  [[nodiscard]] virtual Index size() const = 0;
  [[nodiscard]] virtual const MatrixProfile& profile() const = 0;
  [[nodiscard]] virtual Vector diagonal() const = 0;

  /// R = R - A X
  virtual void subtract_product(ConstMatrixView X, MatrixView R) const = 0;
  /// |A| x, with the magnitudes of A's entries.
  [[nodiscard]] virtual Vector magnitude_product(ConstVectorView x) const = 0;

  /// Whether a first try in single precision is likely to pay.
  [[nodiscard]] virtual bool favours_single_precision(Index right_sides) const = 0;
  [[nodiscard]] virtual Equilibrated factorize(Attempt attempt, const SolveOptions& options) const = 0;
};

[[nodiscard]] std::unique_ptr<SquareMatrix> inspect(ConstMatrixView A);
[[nodiscard]] std::unique_ptr<SquareMatrix> inspect(const SparseMatrix& A);

}  // namespace orthant
