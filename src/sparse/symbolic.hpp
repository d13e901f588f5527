// CHOLMOD's symbolic analysis of a symmetric pattern, shared by Cholesky and LDL^T.
#pragma once

#include "orthant/sparse/factorization.hpp"
#include "sparse/suitesparse.hpp"

namespace orthant {

struct SymbolicFactor {
  CholmodCommon::Owned<cholmod_factor> factor;
  FactorCost cost;
};

/// Orders A, postorders the elimination tree and counts the columns of L.
/// `layout` is CHOLMOD_SIMPLICIAL, CHOLMOD_SUPERNODAL or CHOLMOD_AUTO. The more `uses` the factor will have, the
/// longer a search for a better order pays.
[[nodiscard]] SymbolicFactor analyze_symmetric(const SparseMatrix& A, const SparseFactorOptions& options, int layout,
                                               CholmodCommon& common, double uses = 1);

}  // namespace orthant
