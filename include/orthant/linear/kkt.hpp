// Saddle-point systems, with symmetric H and A of full row rank:
//
//     [H A^T] [x]   [f]
//     [A  0 ] [y] = [g]
//
// They are the conditions for x to minimise x^T H x / 2 - f^T x subject to A x = g, with multipliers y.
#pragma once

#include <memory>

#include "orthant/core/factorization.hpp"
#include "orthant/linear/solve.hpp"

namespace orthant {

enum class KktMethod {
  automatic,    ///< `elimination` for a dense positive definite H; otherwise `ldlt`.
  ldlt,         ///< Of the whole matrix: any H.
  elimination,  ///< Cholesky of H and of A H^-1 A^T: positive definite H.
  augmented,    ///< The same with H + A^T Q A: H may be singular if it is positive definite where A x = 0.
  null_space,   ///< QR of A^T, and H on the null space of A: any H, and best when few directions are free.
};

struct KktOptions {
  KktMethod method = KktMethod::automatic;
  /// The diagonal of Q, none negative. If empty, each row of A is weighted to the size of H.
  ConstVectorView augmentation{};

  /// The largest backward error that counts as converged: 1e-14 if unset.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};

  Ordering ordering = Ordering::automatic;
};

struct KktSolution {
  Vector x;
  Vector y;
  SolveReport report;
};

[[nodiscard]] ORTHANT_API KktSolution solve_kkt(ConstMatrixView H, ConstMatrixView A, ConstVectorView f,
                                                ConstVectorView g, const KktOptions& options = {});
[[nodiscard]] ORTHANT_API KktSolution solve_kkt(const SparseMatrix& H, const SparseMatrix& A, ConstVectorView f,
                                                ConstVectorView g, const KktOptions& options = {});

/// For many right-hand sides [f; g]. It keeps what it needs of H and A. Nothing checks its solves, so here
/// `automatic` is always `ldlt`.
[[nodiscard]] ORTHANT_API std::unique_ptr<Factorization> factorize_kkt(ConstMatrixView H, ConstMatrixView A,
                                                                       const KktOptions& options = {});
[[nodiscard]] ORTHANT_API std::unique_ptr<Factorization> factorize_kkt(const SparseMatrix& H, const SparseMatrix& A,
                                                                       const KktOptions& options = {});

/// The whole matrix. Give it to SparseLdlt or DenseLdlt for its inertia, or to refactor new values.
[[nodiscard]] ORTHANT_API Matrix kkt_matrix(ConstMatrixView H, ConstMatrixView A);
[[nodiscard]] ORTHANT_API SparseMatrix kkt_matrix(const SparseMatrix& H, const SparseMatrix& A);

}  // namespace orthant
