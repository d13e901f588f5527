#include "linear/least_squares/problem.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "core/simd.hpp"
#include "dense/entries.hpp"
#include "sparse/properties.hpp"

namespace orthant::lsq {
namespace {

double scale_if_extreme(double largest) { return largest > 0x1p-100 && largest < 0x1p100 ? 1 : unit_scale(largest); }

double largest_magnitude(ConstMatrixView A) {
  const auto of_rows = [&](Index begin, Index end) {
    double largest = 0;
    for (Index j = 0; j < A.cols() && begin < end; ++j)
      largest = max_or_nan(largest, simd::max_abs(&A(begin, j), end - begin));
    return largest;
  };
  return parallel_reduce(A.rows(), A.cols(), of_rows, max_or_nan);
}

void multiply_by_ratio(VectorView x, double numerator, double denominator) {
  const int exponent = std::ilogb(numerator) - std::ilogb(denominator);
  for (double& entry : x) entry = std::ldexp(entry, exponent);
}

}  // namespace

Problem::Problem(Index rows, Index cols, ConstMatrixView B, const LeastSquaresOptions& options, Team team)
    : team_(team),
      all_rows_(team.count(rows)),
      cols_(cols),
      B_(copy_of(B)),
      weights_(options.weights),
      root_weights_(weights_.size()),
      b_scales_(B.cols()) {
  require_right_side(B, rows);
  for (Index j = 0; j < B.cols(); ++j) {
    b_scales_[j] = unit_scale(team.max(kernels::norm_inf(B.column(j))));
    kernels::scale(b_scales_[j], B_.column(j));
  }
  if (!team.any(!weights_.empty())) return;
  require_match("weights", weights_.size(), "entries", "A", rows, "rows");
  require_finite("weights", weights_);
  weight_scale_ = unit_scale(std::sqrt(team.max(kernels::norm_inf(weights_))));
  for (Index i = 0; i < rows; ++i) {
    if (weights_[i] < 0) fail(ErrorCode::invalid_argument, "weights[{}] is {}, but must be at least 0", i, weights_[i]);
    weights_[i] = weights_[i] * weight_scale_ * weight_scale_;
    root_weights_[i] = std::sqrt(weights_[i]);
  }
}

Problem::Problem(ConstMatrixView A, ConstMatrixView B, const LeastSquaresOptions& options, Team team)
    : Problem(A.rows(), A.cols(), B, options, team) {
  const double largest = largest_magnitude(A);
  if (!std::isfinite(largest)) require_finite("A", A);
  matrix_scale_ = scale_if_extreme(team.max(largest));
  dense_ = A;
  if (matrix_scale_ == 1) return;
  Matrix& copy = rescaled_.emplace<Matrix>(copy_of(A));
  kernels::scale(matrix_scale_, copy.values());
  dense_ = copy;
}

Problem::Problem(const SparseMatrix& A, ConstMatrixView B, const LeastSquaresOptions& options, Team team)
    : Problem(A.rows(), A.cols(), B, options, team) {
  require_finite("A", A);
  matrix_scale_ = scale_if_extreme(team.max(kernels::norm_inf(A.values())));
  sparse_ = matrix_scale_ == 1 ? &A : &rescaled_.emplace<SparseMatrix>(matrix_scale_ * A);
}

Problem::Problem(const LinearOperator& A, ConstMatrixView B, const LeastSquaresOptions& options, Team team)
    : Problem(A.rows(), A.cols(), B, options, team) {}

void Problem::copy_weighted(ConstMatrixView from, Index begin, MatrixView to) const {
  copy_entries(from.block(begin, 0, to.rows(), to.cols()), to);
  for (Index j = 0; j < to.cols() && !weights_.empty(); ++j) {
    kernels::multiply(root_weights_.segment(begin, to.rows()), to.column(j), to.column(j));
  }
}

Matrix Problem::weighted(ConstMatrixView from) const {
  auto copy = Matrix::uninitialized(from.rows(), from.cols());
  copy_weighted(from, 0, copy);
  return copy;
}

double Problem::scaled_lambda(double lambda) const {
  const double scaled = std::ldexp(lambda, 2 * (std::ilogb(matrix_scale_) + std::ilogb(weight_scale_)));
  if (!(scaled >= 0 && scaled < infinity)) {
    fail(ErrorCode::invalid_argument, "lambda is {}, but must be at least 0 and finite beside the square of A", lambda);
  }
  return scaled;
}

void Problem::scale_solution(VectorView x, Index column) const {
  multiply_by_ratio(x, b_scales_[column], matrix_scale_);
}
void Problem::unscale_solution(VectorView x, Index column) const {
  multiply_by_ratio(x, matrix_scale_, b_scales_[column]);
}

}  // namespace orthant::lsq
