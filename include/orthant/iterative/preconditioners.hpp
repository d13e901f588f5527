// Preconditioners: operators that apply a cheap approximation of A^-1, in parallel.
//
// Naming one in SolveOptions::preconditioner builds it for that solve. Build it here to keep it for many solves,
// and pass it as `custom_preconditioner`. A factorization becomes one through inverse_operator().
#pragma once

#include <memory>

#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {
namespace detail {
class Hierarchy;
}

enum class Preconditioner {
  automatic,  ///< Chosen for the method and the matrix; none for an operator.
  none,
  jacobi,  ///< The inverse of the diagonal.
  ic,      ///< Incomplete Cholesky without fill.
  ilu0,    ///< Incomplete LU without fill.
  ilut,    ///< Incomplete LU with a drop tolerance and pivoting.
  amg,     ///< Smoothed-aggregation algebraic multigrid.
};

struct PreconditionerOptions {
  /// ilut drops entries below this share of their row's largest.
  double drop_tolerance = 1e-4;
  /// ilut keeps in each row of L and of U at most this many times the entries of that row of A.
  double fill_factor = 10;

  /// For amg: vectors that A takes nearly to zero, such as rigid motions, column after column. If empty, a constant
  /// for each unknown of a node.
  ConstVectorView near_null_space{};
  /// For amg: how many consecutive unknowns belong to one node.
  Index block_size = 1;

  int threads = 0;
};

/// Divides by the diagonal of A. A zero on it is an error.
[[nodiscard]] ORTHANT_API LinearOperator jacobi(const SparseMatrix& A);
/// The same for an operator whose diagonal is known.
[[nodiscard]] ORTHANT_API LinearOperator jacobi(Vector diagonal);

/// For a symmetric matrix with a positive diagonal. If a pivot is not positive, it starts again with a larger diagonal.
[[nodiscard]] ORTHANT_API LinearOperator incomplete_cholesky(const SparseMatrix& A);

/// L U agrees with A on the pattern of A. Every diagonal entry must be nonzero.
[[nodiscard]] ORTHANT_API LinearOperator ilu0(const SparseMatrix& A);

/// It exchanges columns, so it also takes a matrix with zeros on its diagonal.
[[nodiscard]] ORTHANT_API LinearOperator ilut(const SparseMatrix& A, const PreconditionerOptions& options = {});

/// For matrices like those of diffusion and elasticity, on which the iterations hardly grow with the size.
/// It borrows A, and is symmetric if A is.
class ORTHANT_API Multigrid {
 public:
  explicit Multigrid(const SparseMatrix& A, const PreconditionerOptions& options = {});
  explicit Multigrid(const SparseMatrix&&, const PreconditionerOptions& = {}) = delete;

  /// Takes new values in the same pattern. It keeps the transfers between levels, and recomputes the coarse
  /// matrices and smoothers. Operators and copies made from this object follow it.
  void refactor(const SparseMatrix& A);
  void refactor(const SparseMatrix&&) = delete;

  /// The unknowns on each level, finest first.
  [[nodiscard]] IndexVector level_sizes() const;
  /// The memory that it holds, without A.
  [[nodiscard]] Index bytes() const;

  friend ORTHANT_API LinearOperator as_operator(const Multigrid& multigrid);

 private:
  std::shared_ptr<detail::Hierarchy> hierarchy_;
};

/// One cycle. It shares the hierarchy, and may outlive the Multigrid.
[[nodiscard]] ORTHANT_API LinearOperator as_operator(const Multigrid& multigrid);

}  // namespace orthant
