// A least-squares problem, checked and brought to a scale at which squares neither overflow nor underflow.
#pragma once

#include <variant>

#include "core/team.hpp"
#include "orthant/linear/least_squares.hpp"

namespace orthant::lsq {

/// All scales are powers of two. A is copied only if its entries are extreme.
class Problem {
 public:
  Problem(ConstMatrixView A, ConstMatrixView B, const LeastSquaresOptions& options, Team team = {});
  Problem(const SparseMatrix& A, ConstMatrixView B, const LeastSquaresOptions& options, Team team = {});
  Problem(const LinearOperator& A, ConstMatrixView B, const LeastSquaresOptions& options, Team team = {});
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  ~Problem() = default;

  [[nodiscard]] Team team() const { return team_; }
  /// This member's, and the whole team's.
  [[nodiscard]] Index rows() const { return B_.rows(); }
  [[nodiscard]] Index all_rows() const { return all_rows_; }
  [[nodiscard]] Index cols() const { return cols_; }
  /// Null unless the matrix is sparse.
  [[nodiscard]] const SparseMatrix* sparse() const { return sparse_; }
  [[nodiscard]] ConstMatrixView dense() const { return dense_; }
  [[nodiscard]] const Matrix& right_sides() const { return B_; }
  /// Both are empty without weights.
  [[nodiscard]] ConstVectorView weights() const { return weights_; }
  [[nodiscard]] ConstVectorView root_weights() const { return root_weights_; }

  /// The rows from `begin` on of a dense A or of B, times the roots of their weights.
  void copy_weighted(ConstMatrixView from, Index begin, MatrixView to) const;
  [[nodiscard]] Matrix weighted(ConstMatrixView from) const;

  /// From the caller's scale to this problem's.
  [[nodiscard]] double scaled_lambda(double lambda) const;
  void scale_solution(VectorView x, Index column) const;
  /// And back.
  void unscale_solution(VectorView x, Index column) const;
  [[nodiscard]] double unscaled_residual(double norm, Index column) const {
    return norm / weight_scale_ / b_scales_[column];
  }

 private:
  Problem(Index rows, Index cols, ConstMatrixView B, const LeastSquaresOptions& options, Team team);

  Team team_;
  Index all_rows_;
  Index cols_;
  ConstMatrixView dense_;
  const SparseMatrix* sparse_ = nullptr;
  DenseOrSparse rescaled_;
  Matrix B_;
  Vector weights_;
  Vector root_weights_;
  double matrix_scale_ = 1;
  double weight_scale_ = 1;  // of the roots
  Vector b_scales_;
};

}  // namespace orthant::lsq
