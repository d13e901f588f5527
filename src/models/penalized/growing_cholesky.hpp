// The Cholesky factor R of a principal submatrix that gains and loses one row and column at a time.
#pragma once

#include <vector>

#include "orthant/core/matrix.hpp"

namespace orthant::models {

class GrowingCholesky {
 public:
  /// The rows of the whole matrix that it covers, in its order.
  [[nodiscard]] const std::vector<Index>& members() const { return members_; }
  void clear() { members_.clear(); }

  /// `column` is the whole matrix's, and `diagonal` its entry in this row. False if the members nearly determine it.
  bool append(Index row, const double* column, double diagonal);
  void remove(Index position);
  void solve(VectorView b) const;

 private:
  [[nodiscard]] Index size() const { return std::ssize(members_); }
  /// R is packed by columns.
  [[nodiscard]] static Index offset(Index column) { return column * (column + 1) / 2; }
  void solve_transposed(double* b) const;

  std::vector<Index> members_;
  std::vector<double> packed_;
  std::vector<std::pair<double, double>> rotations_;
};

}  // namespace orthant::models
