// Linear least squares: the x that minimises  sum_i weights[i] (A x - b)[i]^2 + lambda |x|^2,
// and of several such x the shortest. A may have any shape and any rank.
//
//     auto [x, report] = least_squares(A, b);
#pragma once

#include <limits>
#include <optional>
#include <string>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"
#include "orthant/core/workspace.hpp"
#include "orthant/sparse/ordering.hpp"

namespace orthant {

enum class LeastSquaresMethod {
  automatic,  ///< `normal` for a large, tall, dense matrix on which refinement makes it as accurate as QR; else `qr`.
  qr,
  normal,  ///< Cholesky of the normal equations. Throws `not_positive_definite` unless A has full rank.
  svd,
  lsqr,  ///< Iterative (Paige and Saunders).
  lsmr,  ///< Iterative, with a falling |A^T r| (Fong and Saunders).
};

struct LeastSquaresOptions {
  LeastSquaresMethod method = LeastSquaresMethod::automatic;
  /// One for each row, none negative. If empty, all 1.
  ConstVectorView weights{};
  double lambda = 0;

  // By default the rank is judged with the columns scaled to length 1, so their units do not matter. Either of these
  // asks for the truncated SVD of A itself instead.
  /// Keep at most this many singular values.
  std::optional<Index> rank{};
  /// Keep the singular values above this share of the largest.
  std::optional<double> rank_tolerance{};

  /// The largest backward error that counts as converged: if unset 1e-14, and 1e-8 for an iterative method.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  /// Where an iterative method starts; zero if empty. It keeps the part of `start` that is in the null space of A.
  ConstVectorView start{};
  Workspace* workspace = nullptr;

  Ordering ordering = Ordering::automatic;
};

/// With several right-hand sides, each measure is the largest. With weights or lambda, A and b in these formulas are
/// those of the plain problem that is equivalent. The optional values come from the direct methods.
struct LeastSquaresReport : Report {
  /// x is the exact solution after a relative change to A and b of at most this size, in the 2-norm.
  double backward_error = 0;
  /// The weighted |b - A x|, without the term in lambda.
  double residual_norm = 0;
  /// Between b and the range of A, in radians.
  double angle = 0;
  std::optional<Index> rank;
  /// kappa: the largest singular value over the smallest that was kept.
  std::optional<double> condition_estimate;
  /// The sensitivity of x to A: kappa + kappa^2 tan(angle) / eta, where eta = |A| |x| / |A x|.
  std::optional<double> condition_a;
  /// The sensitivity of x to b: kappa / (eta cos(angle)).
  std::optional<double> condition_b;
  /// To first order, the largest relative error in x from the backward error and from rounding A and b.
  std::optional<double> error_bound;
  std::optional<std::string> ordering;
};

using LeastSquaresSolution = Result<Vector, LeastSquaresReport>;
using LeastSquaresBlockSolution = Result<Matrix, LeastSquaresReport>;

[[nodiscard]] ORTHANT_API LeastSquaresSolution least_squares(ConstMatrixView A, ConstVectorView b,
                                                             const LeastSquaresOptions& options = {});
[[nodiscard]] ORTHANT_API LeastSquaresSolution least_squares(const SparseMatrix& A, ConstVectorView b,
                                                             const LeastSquaresOptions& options = {});
/// By an iterative method; A needs its transpose.
[[nodiscard]] ORTHANT_API LeastSquaresSolution least_squares(const LinearOperator& A, ConstVectorView b,
                                                             const LeastSquaresOptions& options = {});

[[nodiscard]] ORTHANT_API LeastSquaresBlockSolution least_squares(ConstMatrixView A, ConstMatrixView B,
                                                                  const LeastSquaresOptions& options = {});
[[nodiscard]] ORTHANT_API LeastSquaresBlockSolution least_squares(const SparseMatrix& A, ConstMatrixView B,
                                                                  const LeastSquaresOptions& options = {});
[[nodiscard]] ORTHANT_API LeastSquaresBlockSolution least_squares(const LinearOperator& A, ConstMatrixView B,
                                                                  const LeastSquaresOptions& options = {});

/// Column k of x belongs to lambdas[k]. The two norms are the points of the L-curve.
struct TikhonovPath {
  Matrix x;
  Vector residual_norms;
  Vector solution_norms;
  LeastSquaresReport report;
};

/// The solutions for many values of lambda from one SVD. For a sparse matrix, that of its dense triangular factor.
[[nodiscard]] ORTHANT_API TikhonovPath tikhonov_path(ConstMatrixView A, ConstVectorView b, ConstVectorView lambdas,
                                                     const LeastSquaresOptions& options = {});
[[nodiscard]] ORTHANT_API TikhonovPath tikhonov_path(const SparseMatrix& A, ConstVectorView b, ConstVectorView lambdas,
                                                     const LeastSquaresOptions& options = {});

/// Every solution of A x = b is x + null_space z. If there is none, the status is `primal_infeasible`, and these are
/// the least-squares solutions.
struct GeneralSolution {
  Vector x;           ///< The shortest.
  Matrix null_space;  ///< Orthonormal columns.
  LeastSquaresReport report;
};

[[nodiscard]] ORTHANT_API GeneralSolution general_solution(ConstMatrixView A, ConstVectorView b,
                                                           const LeastSquaresOptions& options = {});
[[nodiscard]] ORTHANT_API GeneralSolution general_solution(const SparseMatrix& A, ConstVectorView b,
                                                           const LeastSquaresOptions& options = {});

/// The coefficients of the polynomial that fits y at the points t, the constant first.
[[nodiscard]] ORTHANT_API LeastSquaresSolution fit_polynomial(ConstVectorView t, ConstVectorView y, Index degree,
                                                              const LeastSquaresOptions& options = {});

}  // namespace orthant
