// The symbolic analysis of a symmetric pattern, shared by Cholesky and LDL^T.
#pragma once

#include "orthant/sparse/factorization.hpp"
#include "sparse/graph.hpp"

namespace orthant {

/// What one order of elimination leads to. It is a postorder of its elimination tree.
struct Elimination {
  IndexVector order;
  ColumnVector step;    ///< The inverse of `order`.
  IndexVector parent;   ///< Of each step in the tree, or -1.
  ColumnVector counts;  ///< The entries in each column of L, with the diagonal.
  FactorCost cost;
};

/// `graph` is that of A. The more `uses` the factor will have, the longer a search for a better order pays.
[[nodiscard]] Elimination analyze_symmetric(const SparseMatrix& A, const Graph& graph,
                                            const SparseFactorOptions& options, double uses = 1);

}  // namespace orthant
