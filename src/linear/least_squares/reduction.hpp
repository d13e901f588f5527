// What a factorization of a least-squares problem yields, whatever the method and the storage.
// Below, A and B carry the roots of the weights.
#pragma once

#include <functional>
#include <memory>

#include "linear/least_squares/problem.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant::lsq {

struct Reduction {
  LeastSquaresMethod method;
  Index rank = 0;
  Matrix X;  ///< A first solution.
  /// g = (A^T A + lambda I)^+ g, within the space that the solutions lie in.
  std::function<void(VectorView g)> normal_inverse;
  /// Orthonormal columns for the rest of the space.
  std::function<Matrix()> null_space;
  std::optional<std::string> ordering{};
  double norm = 0;  ///< |A|_2, estimated.
};

[[nodiscard]] Reduction reduce_dense(const Problem& problem, double lambda, const LeastSquaresOptions& options);
[[nodiscard]] Reduction reduce_sparse(const Problem& problem, double lambda, const LeastSquaresOptions& options);

/// A problem with the same solutions and at most as many rows as columns: Q^T applied to A and B.
struct Compressed {
  Matrix M;
  Matrix C;
  Index original_rows = 0;
  bool is_triangular = false;  ///< M is square and upper triangular.
};

[[nodiscard]] Compressed compress_dense(const Problem& problem);
[[nodiscard]] Compressed compress_sparse(const Problem& problem, const LeastSquaresOptions& options);
/// Dense or sparse, and of the whole team's rows.
[[nodiscard]] Compressed compress(const Problem& problem, const LeastSquaresOptions& options);

/// A^T A in its upper triangle, and beside it A^T B.
[[nodiscard]] Matrix normal_equations(const Problem& problem);

/// By a complete orthogonal decomposition.
[[nodiscard]] Reduction reduce_by_qr(Compressed problem, double lambda);

/// One SVD, and from it the reduction for any lambda.
class SvdFilter {
 public:
  SvdFilter(const Compressed& problem, const LeastSquaresOptions& options);
  [[nodiscard]] Reduction reduce(double lambda) const;

 private:
  std::shared_ptr<const Matrix> V_;
  Vector values_;
  Matrix projected_;
};

[[nodiscard]] Reduction reduce_by_svd(const Compressed& problem, double lambda, const LeastSquaresOptions& options);

[[nodiscard]] inline bool truncates(const LeastSquaresOptions& options) {
  return options.rank || options.rank_tolerance;
}

/// Rewords Cholesky's refusal of the normal equations.
[[noreturn]] void reject_normal_equations();

}  // namespace orthant::lsq
