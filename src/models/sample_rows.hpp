// A working copy of the samples, row by row, for methods that take distances from inner products.
#pragma once

#include "linear/design_matrix.hpp"

namespace orthant::models {

/// Such distances lose digits on a feature whose mean is so many deviations from 0, and do not change if that is
/// subtracted. That feature is mostly nonzero anyway. The other centres are 0.
[[nodiscard]] Vector far_centres(const DesignMatrix::Moments& moments, double rows, double deviations = 3);

class SampleRows {
 public:
  /// Of (X - centres) times scales. Empty `scales` are all 1.
  SampleRows(const DesignMatrix& X, ConstVectorView centres, ConstVectorView scales);
  SampleRows(const SampleRows&) = delete;
  SampleRows& operator=(const SampleRows&) = delete;
  ~SampleRows() = default;

  [[nodiscard]] const SparseMatrix& rows() const { return rows_; }
  [[nodiscard]] const CsrView& view() const { return view_; }
  [[nodiscard]] double squared_norm(Index i) const { return squared_norms_[i]; }

  /// As in the DesignMatrix.
  [[nodiscard]] Team team() const { return team_; }
  [[nodiscard]] Index first_row() const { return first_row_; }
  [[nodiscard]] Index all_rows() const { return all_rows_; }

 private:
  Team team_;
  Index first_row_;
  Index all_rows_;
  SparseMatrix rows_;
  CsrView view_{rows_};
  Vector squared_norms_;
};

}  // namespace orthant::models
