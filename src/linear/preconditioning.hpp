// From the name of a preconditioner to the operator.
#pragma once

#include "orthant/linear/solve.hpp"

namespace orthant {

/// `name` is neither `automatic` nor `none`. The result may borrow A.
[[nodiscard]] LinearOperator build_preconditioner(const SparseMatrix& A, Preconditioner name,
                                                  const PreconditionerOptions& options);

}  // namespace orthant
