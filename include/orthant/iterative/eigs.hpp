// A few eigenvalues of a large matrix or operator, each as often as it is repeated.
//
//     auto lowest = eigs(A, {.count = 4, .which = Which::smallest});
#pragma once

#include <limits>
#include <optional>

#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

enum class Which {
  largest,    ///< By real part.
  smallest,   ///< By real part.
  magnitude,  ///< The largest in modulus.
};

enum class EigenMethod {
  automatic,     ///< By symmetry; or all eigenvalues of the dense matrix, if the subspace would be most of the space.
  lanczos,       ///< With thick restarts (Wu and Simon), for symmetric A.
  krylov_schur,  ///< Restarted Arnoldi (Stewart), for any A.
};

struct EigsOptions {
  Index count = 6;
  Which which = Which::largest;
  /// Find the eigenvalues nearest to this, in place of `which`, by factorizing A - shift I.
  std::optional<double> shift{};
  EigenMethod method = EigenMethod::automatic;

  /// A pair has converged when |A v - lambda v| <= tolerance |lambda|, or is at the rounding level of A. 1e-8 if unset.
  std::optional<double> tolerance{};
  /// Counts restarts.
  std::optional<Index> max_iterations{};
  double time_limit = std::numeric_limits<double>::infinity();
  int threads = 0;
  Monitor monitor{};
  /// The first vector of the Krylov space; random if empty.
  ConstVectorView start{};
  Index seed = 0;

  /// The vectors that are held at once; if unset, about twice `count` and at least 20 more.
  std::optional<Index> subspace{};
  /// For an operator with a `shift`: applies (A - shift I)^-1.
  std::optional<LinearOperator> shifted_inverse{};
  /// Lets Lanczos work on a Chebyshev polynomial of A, or for the smallest eigenvalues of a positive semidefinite
  /// sparse matrix on its inverse, where that is faster.
  bool accelerate = true;
};

struct SpectralReport : Report {
  /// How often A, its transpose or its shifted inverse was applied.
  Index products = 0;
  /// The largest of the residuals, each divided by the magnitude of its value, or by the rounding level if that
  /// decided.
  double relative_residual = 0;
  /// For each value, how far it may be from a true one. For a symmetric matrix and for singular values that is the
  /// residual. Otherwise it is an estimate from the left and right vectors, and infinite if there was no time for one.
  Vector error_bounds;
};

/// The most wanted pair comes first. The imaginary parts are empty for a symmetric problem, whose vectors are
/// orthonormal.
struct Eigenpairs {
  Vector values;
  Vector imaginary_parts;
  Matrix vectors;
  Matrix imaginary_vectors;
  Vector residuals;  ///< |A v - lambda v| with |v| = 1, recomputed.
  SpectralReport report;
};

[[nodiscard]] ORTHANT_API Eigenpairs eigs(const SparseMatrix& A, const EigsOptions& options = {});
[[nodiscard]] ORTHANT_API Eigenpairs eigs(ConstMatrixView A, const EigsOptions& options = {});
[[nodiscard]] ORTHANT_API Eigenpairs eigs(const LinearOperator& A, const EigsOptions& options = {});

}  // namespace orthant
