// The SIMD core of kernel_rows.hpp.
#pragma once

#include "orthant/models/model.hpp"
#include "sparse/csr.hpp"

namespace orthant::models {

struct KernelPanel {
  static constexpr Index width = 64;

  Kernel kernel;
  ColumnVector slots;  ///< For each feature its column of `values`, or -1 if none of the samples has it.
  Matrix values;       ///< A row for each sample.
  Vector squared_norms = Vector(width);

  /// Writes the kernel of a row of X with each sample.
  void evaluate(const CsrView& X, Index row, double squared_norm, double* results) const;
};

}  // namespace orthant::models
