#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  const orthant::SparseMatrix A = orthant::read_sparse_matrix("examples/data/bridge.mtx");
  const auto I = orthant::SparseMatrix::identity(A.rows());

  auto factor = orthant::SparseLdlt::analyze(A);
  std::cout << "L will have " << factor.cost().nonzeros << " entries\n";

  // The negative pivots of A - shift I count the eigenvalues below the shift.
  for (const double shift : {0.1, 5.5, 20.0}) {
    factor.refactor(A - shift * I);
    std::cout << factor.inertia().negative << " eigenvalues below " << shift << '\n';
  }
  return factor.inertia().negative == A.rows() ? 0 : 1;
}
