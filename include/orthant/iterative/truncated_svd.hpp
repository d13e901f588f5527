// The largest singular values of a large matrix or operator, with their vectors. A^T A is never formed.
#pragma once

#include "orthant/iterative/eigs.hpp"

namespace orthant {

enum class SvdMethod {
  automatic,   ///< `lanczos`; or the dense SVD, if the subspace would be most of the smaller side.
  lanczos,     ///< Bidiagonalisation with thick restarts (Baglama and Reichel).
  randomized,  ///< A Gaussian sketch with power steps (Halko, Martinsson and Tropp): for a loose tolerance or fast
               ///< decay.
};

struct TruncatedSvdOptions {
  Index count = 6;
  SvdMethod method = SvdMethod::automatic;

  /// A triplet has converged when its residual is at most tolerance times its value, or is at the rounding level of A.
  /// 1e-8 if unset.
  std::optional<double> tolerance{};
  /// Counts restarts, or power steps.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  /// The first vector on the smaller side of A; random if empty.
  ConstVectorView start{};
  Index seed = 0;

  /// The vectors that are held at once on each side; if unset, about twice `count` and at least 20 more.
  std::optional<Index> subspace{};
};

/// A is nearest to U diag(values) V^T among matrices of that rank. The values fall.
struct SingularTriplets {
  Matrix U;
  Vector values;
  Matrix V;
  Vector residuals;  ///< The length of (A v - sigma u, A^T u - sigma v), recomputed.
  SpectralReport report;
};

[[nodiscard]] ORTHANT_API SingularTriplets truncated_svd(const SparseMatrix& A,
                                                         const TruncatedSvdOptions& options = {});
[[nodiscard]] ORTHANT_API SingularTriplets truncated_svd(ConstMatrixView A, const TruncatedSvdOptions& options = {});
/// A needs its transpose.
[[nodiscard]] ORTHANT_API SingularTriplets truncated_svd(const LinearOperator& A,
                                                         const TruncatedSvdOptions& options = {});

}  // namespace orthant
