// Diagonal preconditioning.
#include <cmath>

#include "core/checks.hpp"
#include "orthant/iterative/preconditioners.hpp"

namespace orthant {

LinearOperator jacobi(Vector diagonal) {
  require_finite("diagonal", diagonal);
  for (Index i = 0; i < diagonal.size(); ++i) {
    const double entry = std::exchange(diagonal[i], 1 / diagonal[i]);
    if (!std::isfinite(diagonal[i])) {
      fail(ErrorCode::singular, "Jacobi divides by the diagonal, but A({0}, {0}) is {1}; use another preconditioner", i,
           entry);
    }
  }
  return LinearOperator::diagonal(std::move(diagonal));
}

LinearOperator jacobi(const SparseMatrix& A) {
  require_square("A", A.rows(), A.cols());
  return jacobi(A.diagonal());
}

}  // namespace orthant
