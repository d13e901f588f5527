// Smoothed aggregation (Vanek, Mandel and Brezina): from one level's matrix to the transfer from the next coarser.
#pragma once

#include "sparse/csr.hpp"

namespace orthant::multigrid {

/// What a level knows besides its matrix.
struct Candidates {
  /// Node k has the unknowns from node_offsets[k] to node_offsets[k + 1]. Empty if each has one.
  IndexVector node_offsets;
  Matrix near_null_space;
};

/// Which entries of a matrix couple their unknowns strongly: one byte for each.
using Strength = BasicVector<bool>;

/// 1 / sqrt(|d|), and 0 for 0.
[[nodiscard]] Vector inverse_roots_of(ConstVectorView diagonal);

[[nodiscard]] Strength find_strong_entries(const CsrView& A, ConstVectorView inverse_roots, double threshold);

struct Aggregates {
  static constexpr ColumnIndex none = -1;  ///< For a node that smoothing alone takes care of.
  ColumnVector of_node;
  Index count = 0;
};

/// Groups each node with its strong neighbours.
[[nodiscard]] Aggregates aggregate(const CsrView& A, const Strength& strong);

/// The prolongator, which has no column if the level does not coarsen. `candidates` becomes that of the coarse level.
[[nodiscard]] SparseMatrix build_prolongator(const SparseMatrix& A, Candidates& candidates, Index level);

}  // namespace orthant::multigrid
