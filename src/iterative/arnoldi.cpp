#include "orthant/iterative/arnoldi.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/scalar.hpp"
#include "dense/entries.hpp"
#include "iterative/basis.hpp"

namespace orthant {

ArnoldiFactorization arnoldi(const LinearOperator& A, ConstVectorView start, Index steps) {
  const Index n = A.rows();
  require_square("A", n, A.cols());
  require_match("start", start.size(), "entries", "A", n, "columns");
  require_finite("start", start);
  if (steps < 0) fail(ErrorCode::invalid_argument, "steps is {}, but must be at least 0", steps);
  steps = std::min(steps, n);

  Matrix V(n, steps + 1);
  Matrix H(steps + 1, steps);
  Orthogonalizer orthogonalizer(steps, 8 * epsilon);
  kernels::copy(start, V.column(0));
  if (orthogonalizer.extend(V.block(0, 0, n, 0), V.column(0), {}) == 0)
    fail(ErrorCode::invalid_argument, "start is zero, so it spans nothing");
  for (Index j = 0; j < steps; ++j) {
    A.apply(V.column(j), V.column(j + 1));
    H(j + 1, j) = orthogonalizer.extend(V.block(0, 0, n, j + 1), V.column(j + 1), H.column(j));
    if (!std::isfinite(H(j + 1, j)))
      fail(ErrorCode::non_finite, "the operator produced NaN or Inf; check it, or scale it down");
    if (H(j + 1, j) > 0) continue;
    kernels::fill(V.column(j + 1), 0);
    return {.V = copy_of(V.block(0, 0, n, j + 2)), .H = copy_of(H.block(0, 0, j + 2, j + 1))};
  }
  return {.V = std::move(V), .H = std::move(H)};
}

// Lanczos with full reorthogonalisation: what Arnoldi finds outside the three diagonals is rounding error.
LanczosFactorization lanczos(const LinearOperator& A, ConstVectorView start, Index steps) {
  auto [V, H] = arnoldi(A, start, steps);
  const Index k = H.cols();
  if (find_asymmetry(H.block(0, 0, k, k), std::sqrt(epsilon) * kernels::norm_inf(H.values()))) {
    fail(ErrorCode::not_symmetric, "the operator is not symmetric, which lanczos needs; use arnoldi");
  }
  return {.V = std::move(V), .diagonal = diagonal_of(H), .subdiagonal = diagonal_of(H.block(1, 0, k, k))};
}

}  // namespace orthant
