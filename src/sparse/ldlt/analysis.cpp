// From a symbolic analysis to the numeric phase that suits it.
#include "sparse/ldlt/numeric.hpp"

namespace orthant::ldlt {

Analysis prepare(const SparseMatrix& A, Triangle triangle, const SymbolicFactor& symbolic) {
  const bool is_supernodal = symbolic.factor->is_super != 0;
  return {.numeric = (is_supernodal ? make_supernodal : make_scalar)(A, triangle, *symbolic.factor),
          .order = IndexVector(index_array(symbolic.factor->Perm, symbolic.factor->n)),
          .cost = symbolic.cost,
          .is_supernodal = is_supernodal};
}

}  // namespace orthant::ldlt
