// One interface to a dense or sparse data matrix, so that each algorithm on it is written once.
#pragma once

#include <mutex>

#include "core/team.hpp"
#include "sparse/csr.hpp"

namespace orthant {

/// It borrows the matrix, checks nothing, and may be used from several threads. In a team it holds this member's
/// rows, and a sum over rows is that over all members' unless it says otherwise.
class DesignMatrix {
 public:
  /// The sparse one, unless that is null.
  DesignMatrix(ConstMatrixView dense, const SparseMatrix* sparse, Team team = {});

  [[nodiscard]] bool is_dense() const { return sparse_ == nullptr; }
  [[nodiscard]] Index rows() const { return is_dense() ? dense_.rows() : sparse_->rows(); }
  [[nodiscard]] Index cols() const { return is_dense() ? dense_.cols() : sparse_->cols(); }
  [[nodiscard]] Index entries() const { return is_dense() ? rows() * cols() : sparse_->nonzeros(); }

  [[nodiscard]] Team team() const { return team_; }
  [[nodiscard]] Index first_row() const { return first_row_; }
  [[nodiscard]] Index all_rows() const { return all_rows_; }
  /// The mean over the members.
  [[nodiscard]] Index usual_entries() const { return usual_entries_; }

  /// y = X w. A mostly zero w reads only its columns.
  void multiply(ConstVectorView w, VectorView y) const;
  /// c = X^T r
  void correlate(ConstVectorView r, VectorView c) const;
  /// The same for the entries of c in this list.
  void correlate(ConstVectorView r, ConstIndexView columns, VectorView c) const;

  /// X B, or X^T B. This and the next see only this member's rows.
  [[nodiscard]] Matrix times(ConstMatrixView B, Transpose transpose = Transpose::no) const;
  [[nodiscard]] double column_dot(Index j, ConstVectorView r) const;

  void add_column(Index j, double weight, VectorView r) const;
  /// Calls visit(i, entry) down a column, or visit(j, entry) along a row.
  void for_column(Index j, const auto& visit) const {
    if (!is_dense()) return CsrView(by_columns()).for_row(j, visit);
    for (Index i = 0; i < rows(); ++i) visit(i, dense_(i, j));
  }
  void for_row(Index i, const auto& visit) const {
    if (!is_dense()) return CsrView(*sparse_).for_row(i, visit);
    for (Index j = 0; j < cols(); ++j) visit(j, dense_(i, j));
  }

  /// The weighted mean of each column, or 0 unless `centred`, and the weighted sum of squares around that. A column
  /// that is constant but for rounding gets a sum of 0.
  struct Moments {
    Vector means;
    Vector squares;
  };
  [[nodiscard]] Moments moments(ConstVectorView weights, bool centred) const;
  /// Throws unless they are finite. A NaN or Inf anywhere shows here, which saves a pass over X.
  [[nodiscard]] Moments checked_moments(ConstVectorView weights, bool centred) const;

  /// `gram` goes through dense rows in strips of this many, and skips a strip without weight.
  static constexpr Index strip_height = 128;
  /// Z^T diag(weights) Z, where Z has the listed columns less their centres, and then a column of ones.
  /// Only its columns from `first` on are formed.
  [[nodiscard]] Matrix gram(ConstIndexView columns, ConstVectorView centres, ConstVectorView weights,
                            Index first = 0) const;

 private:
  [[nodiscard]] const SparseMatrix& by_columns() const;
  [[nodiscard]] Moments own_moments(ConstVectorView weights, double total, bool centred) const;
  [[nodiscard]] Matrix own_gram(ConstIndexView columns, ConstVectorView centres, ConstVectorView weights,
                                Index first) const;
  [[nodiscard]] bool is_nearly_dense(ConstIndexView columns) const;

  ConstMatrixView dense_;
  const SparseMatrix* sparse_;
  Team team_;
  Index first_row_;
  Index all_rows_;
  Index usual_entries_;
  mutable std::once_flag is_transposed_;
  mutable SparseMatrix transposed_;  // made when first needed
};

}  // namespace orthant
