// A diagonal similarity D^-1 A D that brings A as near to a normal matrix as it can.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::spectral {

struct Balance {
  /// Of the diagonal of D, which may itself be far outside the range of a double. Empty if A is best left alone.
  Vector logarithms;
  /// The diagonal entries that are eigenvalues, because no cycle of A's graph passes through their rows.
  std::vector<double> isolated_values;
};

[[nodiscard]] Balance find_balance(const SparseMatrix& A);

[[nodiscard]] SparseMatrix balanced(SparseMatrix A, ConstVectorView logarithms);

/// Multiplies the vector with these real and imaginary parts by D^power, and scales it to length 1. The second may be
/// empty.
void apply_scaling(ConstVectorView logarithms, double power, VectorView real, VectorView imaginary);

}  // namespace orthant::spectral
