#include "linear/preconditioning.hpp"

#include "core/fail.hpp"

namespace orthant {

LinearOperator build_preconditioner(const SparseMatrix& A, Preconditioner name, const PreconditionerOptions& options) {
  switch (name) {
    case Preconditioner::jacobi: return jacobi(A);
    case Preconditioner::ic: return incomplete_cholesky(A);
    case Preconditioner::ilu0: return ilu0(A);
    case Preconditioner::ilut: return ilut(A, options);
    case Preconditioner::amg: return as_operator(Multigrid(A, options));
    default: fail(ErrorCode::invalid_argument, "auto and none name no preconditioner that can be built");
  }
}

}  // namespace orthant
