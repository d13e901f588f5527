// Gauss-Seidel within each thread's rows and Jacobi between them. Where a row's entries in other threads' columns are
// large, they are added to its diagonal, so that the sweep converges for every positive definite matrix (Baker,
// Falgout, Kolev and Yang). A forward sweep before the coarse correction and a backward one after it are symmetric.
#pragma once

#include "sparse/csr.hpp"

namespace orthant::multigrid {

class Smoother {
 public:
  /// Borrows A.
  explicit Smoother(const SparseMatrix& A);

  /// x = one forward sweep from zero, and r = b - A x.
  void forward_from_zero(ConstVectorView b, VectorView x, VectorView r) const;
  /// y = one backward sweep from x.
  void backward(ConstVectorView b, ConstVectorView x, VectorView y) const;

  [[nodiscard]] Index bytes() const { return lower_lengths_.size() * Index{sizeof(ColumnIndex)}; }

 private:
  struct Share;
  static constexpr ColumnIndex irregular = -1;

  [[nodiscard]] Share share_of(int part) const;

  CsrView A_;
  int parts_;
  /// How many entries of each row lie left of its diagonal; `irregular` if it reaches outside its thread's share or
  /// has no diagonal.
  ColumnVector lower_lengths_;
};

}  // namespace orthant::multigrid
