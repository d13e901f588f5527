// Applying an incomplete factorization in parallel.
#pragma once

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

/// The preconditioner  x[column_order[k]] = column_scale[column_order[k]] ((D + U)^-1 (I + L)^-1 (row_scale b))[k].
/// The three last members are empty where they are the identity.
struct IncompleteFactors {
  SparseMatrix factors;  ///< L, D and U in one matrix; every diagonal entry is stored.
  IndexVector column_order{};
  Vector row_scale{};
  Vector column_scale{};
};

/// The threads share the triangular solves by a SweepSchedule. The result does not depend on their number.
[[nodiscard]] LinearOperator schedule_by_levels(const IncompleteFactors& parts);

}  // namespace orthant
