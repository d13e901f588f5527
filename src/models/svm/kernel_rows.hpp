// Kernel values, 64 at a time. That many samples are spread into a dense panel, so each entry of another sample
// multiplies a whole SIMD row of it, and the kernel's function is applied while the sums are still in registers.
#pragma once

#include "models/sample_rows.hpp"
#include "orthant/models/model.hpp"

namespace orthant::models {

/// The model's own, or else those of far_centres, unless they would change its kernel.
[[nodiscard]] Vector kernel_centres(const Model& model, const DesignMatrix& X);

class KernelRows : public SampleRows {
 public:
  KernelRows(const Kernel& kernel, const DesignMatrix& X, ConstVectorView centres, ConstVectorView scales)
      : SampleRows(X, centres, scales), kernel_(kernel) {}

  [[nodiscard]] double diagonal(Index i) const;

  /// sums[i] += the sum over k of weights[k] times the kernel of sample i and sample k of `others`.
  void add_sums(const KernelRows& others, ConstVectorView weights, VectorView sums) const;
  /// The kernel matrix of the listed samples.
  void fill_block(ConstIndexView samples, MatrixView K) const;

 private:
  Kernel kernel_;
};

}  // namespace orthant::models
