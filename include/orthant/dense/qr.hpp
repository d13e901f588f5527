// A P = Q R by Householder reflectors, for a matrix of any shape. Q stays implicit unless it is asked for.
#pragma once

#include <optional>

#include "orthant/core/factorization.hpp"

namespace orthant {

/// With `columns`, the diagonal of R falls in magnitude and reveals the rank.
enum class Pivoting { none, columns };

/// For an m x n matrix, a thin orthogonal factor has min(m, n) columns and a full one is square.
enum class Extent { thin, full };

/// solve() and log_determinant() need a square matrix; solve_least_squares() takes a tall one too.
/// A singular matrix is factorized; solving with it throws `singular`.
template <Scalar T = double>
class ORTHANT_API DenseQr final : public BasicFactorization<T> {
 public:
  explicit DenseQr(BasicMatrixView<const T> A, Pivoting pivoting = Pivoting::none);
  explicit DenseQr(BasicMatrix<T>&& A, Pivoting pivoting = Pivoting::none);

  [[nodiscard]] Index rows() const { return factors_.rows(); }
  [[nodiscard]] Index cols() const { return factors_.cols(); }
  [[nodiscard]] Index size() const override;
  [[nodiscard]] LogDeterminant<T> log_determinant() const override;
  [[nodiscard]] Real<T> matrix_norm() const override { return norm_; }
  /// For a tall matrix, that of R.
  [[nodiscard]] Real<T> condition_estimate() const override;

  [[nodiscard]] BasicMatrix<T> q(Extent extent = Extent::thin) const;
  [[nodiscard]] BasicMatrix<T> r(Extent extent = Extent::thin) const;
  /// Column j of Q R is column column_order()[j] of A.
  [[nodiscard]] ConstIndexView column_order() const { return column_order_; }

  /// B = op(Q) B with the full Q, without forming it.
  void apply_q(BasicMatrixView<T> B, Transpose transpose = Transpose::no) const;

  /// How many diagonal entries of R exceed `tolerance` times the first; by default max(m, n) epsilon.
  /// Needs Pivoting::columns.
  [[nodiscard]] Index rank(std::optional<Real<T>> tolerance = {}) const;

  /// For A of full column rank, the X that minimises |A X - B|. Transposed, the shortest X with op(A) X = B.
  [[nodiscard]] BasicMatrix<T> solve_least_squares(BasicMatrixView<const T> B,
                                                   Transpose transpose = Transpose::no) const;
  [[nodiscard]] BasicVector<T> solve_least_squares(BasicVectorView<const T> b,
                                                   Transpose transpose = Transpose::no) const;

 private:
  void factorize();
  void factorize_with_pivoting();
  void solve_padded(BasicMatrixView<T> B, Transpose transpose) const;
  void apply_inverse(BasicMatrixView<T> B, Transpose transpose) const override { solve_padded(B, transpose); }
  [[nodiscard]] BasicMatrixView<const T> square_r() const;

  BasicMatrix<T> factors_;
  BasicMatrix<T> block_factors_;  // the triangular T of each block reflector I - V T V^H
  IndexVector column_order_;
  Pivoting pivoting_;
  Real<T> norm_ = 0;
};

template <class Container>
DenseQr(const Container&, Pivoting = {}) -> DenseQr<ScalarOf<Container>>;

}  // namespace orthant
