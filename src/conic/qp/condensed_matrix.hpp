// The KKT matrix [Q + H, A^T; A, -G], for diagonal H and G, after eliminating variables that Q couples to no other.
// With all of them gone it is minus the matrix of the normal equations; with none it is the whole KKT matrix.
#pragma once

#include <vector>

#include "conic/qp/program.hpp"

namespace orthant::qp {

class CondensedMatrix {
 public:
  /// `columns` is A^T. A variable with more than `longest_column` entries stays.
  CondensedMatrix(const Program& program, const SparseMatrix& columns, Index longest_column);

  /// `diagonal` holds H and then G.
  void assemble(const Program& program, const SparseMatrix& columns, ConstVectorView diagonal);

  /// The lower triangle, over the variables that stay and then the rows of A. Each row ends on its diagonal.
  [[nodiscard]] const SparseMatrix& lower() const { return lower_; }
  [[nodiscard]] ConstIndexView staying() const { return staying_; }
  /// 1 / (Q + H) for each eliminated variable, and 0 for the others.
  [[nodiscard]] ConstVectorView weights() const { return weights_; }
  /// The time of assemble(), in flops of a sparse loop.
  [[nodiscard]] double work() const { return work_; }

 private:
  void build_pattern(const Program& program, const CsrView& columns);
  void sum_dense_products(const CsrView& columns);
  void assemble_row(Index i, const CsrView& A, const CsrView& columns, double* sums);

  std::vector<Index> staying_;
  ColumnVector place_;  // of each variable among those that stay, or -1
  SparseMatrix lower_;
  Vector weights_;
  double work_ = 0;
  bool is_dense_ = false;
  Matrix sums_;      // a column for each thread
  Matrix products_;  // if dense: A diag(weights) A^T, side by side for each thread
  Matrix strips_;
};

}  // namespace orthant::qp
