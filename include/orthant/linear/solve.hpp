// Square linear systems.
//
//     auto [x, report] = solve(A, b);
//     auto big = solve(A, b, {.method = SolveMethod::cg, .tolerance = 1e-10});
#pragma once

#include <limits>
#include <optional>
#include <string>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"
#include "orthant/core/workspace.hpp"
#include "orthant/iterative/preconditioners.hpp"
#include "orthant/sparse/ordering.hpp"

namespace orthant {

enum class SolveMethod {
  automatic,  ///< By the structure and predicted fill of A; if the first choice fails, the next.
  diagonal,
  triangular,
  tridiagonal,
  banded,
  cholesky,
  ldlt,
  lu,
  qr,
  cg,        ///< Conjugate gradients: symmetric positive definite.
  minres,    ///< Symmetric.
  gmres,     ///< Any matrix.
  fgmres,    ///< GMRES for a preconditioner that changes from step to step.
  bicgstab,  ///< Any matrix, in fixed memory.
};

struct SolveOptions {
  SolveMethod method = SolveMethod::automatic;
  /// Naming one with the method `automatic` asks for an iterative method.
  Preconditioner preconditioner = Preconditioner::automatic;

  /// With `automatic` or a factorization, the largest backward error that counts as converged: 1e-14 if unset.
  /// With an iterative method, a preconditioner or an operator, the largest |b - A x| / |b|: 1e-8 if unset.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  /// Where an iterative method starts; zero if empty. For several right-hand sides, column after column.
  ConstVectorView start{};

  /// An approximation of A^-1, which takes the place of `preconditioner`.
  std::optional<LinearOperator> custom_preconditioner{};
  Workspace* workspace = nullptr;
  /// The steps of GMRES between restarts.
  Index restart = 30;

  // As in PreconditionerOptions.
  double drop_tolerance = PreconditionerOptions{}.drop_tolerance;
  double fill_factor = PreconditionerOptions{}.fill_factor;
  ConstVectorView near_null_space{};
  Index block_size = 1;

  Ordering ordering = Ordering::automatic;
  /// Lets a large dense matrix be factorized in single precision and refined to full double accuracy.
  bool mixed_precision = true;
};

/// With several right-hand sides, each measure is that of the worst.
struct SolveReport : Report {
  /// |b - A x|_inf / (|A|_inf |x|_inf + |b|_inf): x is the exact solution after a relative change to A and b of this
  /// size. For an operator, whose norm is unknown, an upper bound.
  double backward_error = 0;
  /// |b - A x|_2 / |b|_2
  double relative_residual = 0;
  /// Of A in the 1-norm; after a factorization only.
  std::optional<double> condition_estimate;
  std::optional<std::string> preconditioner;
  std::optional<std::string> ordering;
  bool mixed_precision = false;
};

using Solution = Result<Vector, SolveReport>;
using BlockSolution = Result<Matrix, SolveReport>;

/// A matrix that is exactly singular throws `singular`. One that is singular to working precision gives a warning,
/// and the status `inaccurate` unless A x does reproduce b.
[[nodiscard]] ORTHANT_API Solution solve(ConstMatrixView A, ConstVectorView b, const SolveOptions& options = {});
[[nodiscard]] ORTHANT_API Solution solve(const SparseMatrix& A, ConstVectorView b, const SolveOptions& options = {});
[[nodiscard]] ORTHANT_API Solution solve(const LinearOperator& A, ConstVectorView b, const SolveOptions& options = {});

[[nodiscard]] ORTHANT_API BlockSolution solve(ConstMatrixView A, ConstMatrixView B, const SolveOptions& options = {});
[[nodiscard]] ORTHANT_API BlockSolution solve(const SparseMatrix& A, ConstMatrixView B,
                                              const SolveOptions& options = {});
[[nodiscard]] ORTHANT_API BlockSolution solve(const LinearOperator& A, ConstMatrixView B,
                                              const SolveOptions& options = {});

}  // namespace orthant
