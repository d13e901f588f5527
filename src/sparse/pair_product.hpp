// The step of a block Lanczos method on two vectors, in one pass over the matrix.
#pragma once

#include "sparse/csr.hpp"

namespace orthant {

/// U = A V - known, and W = A^T U; each has two columns. `scratch` grows to what the threads need, and can be reused.
void multiply_pair_and_return(const CsrView& A, ConstMatrixView V, ConstMatrixView known, MatrixView U, MatrixView W,
                              Matrix& scratch);

}  // namespace orthant
