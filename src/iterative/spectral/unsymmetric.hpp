// `eigs` for an unsymmetric matrix, where a small residual proves neither that a value is accurate nor that it is the
// one wanted. The matrix is balanced, each value gets an error bound, and a second method looks for what was missed.
#pragma once

#include "core/function_ref.hpp"
#include "core/stopwatch.hpp"
#include "orthant/iterative/eigs.hpp"

namespace orthant::spectral {

/// The largest order at which all eigenvalues, in a few seconds, settle a doubt.
inline constexpr Index largest_dense_order = 1200;

/// One run of the eigensolver on a matrix or on its transpose, which checks only the residuals.
using PlainSolve = FunctionRef<Eigenpairs(Transpose, const EigsOptions&)>;

struct UnsymmetricProblem {
  LinearOperator A;
  PlainSolve solve;
  bool has_left_pairs;  ///< Whether `solve` takes the transpose.
  double norm;          ///< 0 if it is unknown.
  double product_flops;
  /// Whether A is symmetric but for rounding, as balancing may make it.
  bool is_symmetric = false;
  ConstVectorView isolated_values{};
};

/// With `is_accurate` the pairs are taken to rounding level at once.
[[nodiscard]] Eigenpairs checked_pairs(const UnsymmetricProblem& problem, const EigsOptions& options, Stopwatch clock,
                                       bool is_accurate = false);

/// Turns pairs of the balanced matrix into those of A, and judges their residuals again.
void undo_balance(const SparseMatrix& A, ConstVectorView logarithms, const EigsOptions& options, Stopwatch clock,
                  Eigenpairs& pairs);

}  // namespace orthant::spectral
