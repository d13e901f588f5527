// From a symbolic analysis to the numeric phase that suits it.
#include "sparse/ldlt/numeric.hpp"

namespace orthant::ldlt {

Analysis prepare(const SparseMatrix& A, Triangle triangle, const Graph& graph, Elimination elimination,
                 double supernodal_from) {
  const bool is_supernodal = A.rows() > 0 && elimination.cost.flops >= supernodal_from * elimination.cost.nonzeros;
  std::unique_ptr<Numeric> numeric =
      is_supernodal ? make_supernodal(A, triangle, graph, elimination) : make_scalar(A, triangle, elimination);
  return {.numeric = std::move(numeric),
          .order = std::move(elimination.order),
          .cost = std::move(elimination.cost),
          .is_supernodal = is_supernodal};
}

}  // namespace orthant::ldlt
