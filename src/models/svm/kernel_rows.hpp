// Kernel values, 64 at a time. That many samples are spread into a dense panel, so each entry of another sample
// multiplies a whole SIMD row of it, and the kernel's function is applied while the sums are still in registers.
#pragma once

#include "linear/design_matrix.hpp"
#include "orthant/models/model.hpp"

namespace orthant::models {

/// A Gaussian kernel loses digits on a feature whose mean dwarfs its spread, and does not change if that is
/// subtracted. Such a feature is mostly nonzero anyway. The other centres are 0.
[[nodiscard]] Vector kernel_centres(const Kernel& kernel, const DesignMatrix& X);

/// A working copy of samples, as the kernel sees them.
class KernelRows {
 public:
  /// Empty `scales` are all 1.
  KernelRows(const Kernel& kernel, const DesignMatrix& X, ConstVectorView centres, ConstVectorView scales);

  [[nodiscard]] const SparseMatrix& rows() const { return rows_; }
  [[nodiscard]] double squared_norm(Index i) const { return squared_norms_[i]; }
  [[nodiscard]] double diagonal(Index i) const;

  /// sums[i] += the sum over k of weights[k] times the kernel of sample i and sample k of `others`.
  void add_sums(const KernelRows& others, ConstVectorView weights, VectorView sums) const;
  /// The kernel matrix of the listed samples.
  void fill_block(ConstIndexView samples, MatrixView K) const;

 private:
  Kernel kernel_;
  SparseMatrix rows_;
  Vector squared_norms_;
};

}  // namespace orthant::models
