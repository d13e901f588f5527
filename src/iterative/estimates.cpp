// The extreme Ritz value is not harmed by a loss of orthogonality, so three vectors suffice.
#include "iterative/estimates.hpp"

#include "core/kernels.hpp"
#include "core/random.hpp"
#include "dense/lapack.hpp"
#include "orthant/iterative/estimates.hpp"

namespace orthant {
namespace {

/// Of the tridiagonal matrix with the first `order` rows of these two columns as diagonal and subdiagonal.
double largest_ritz_value(const Matrix& tridiagonal, Index order, Matrix& scratch) {
  kernels::copy(tridiagonal.values(), scratch.values());
  lapack::checked(LAPACKE_dsterf_work(blas_int(order), &scratch(0, 0), &scratch(0, 1)));
  return scratch(order - 1, 0);
}

}  // namespace

double estimate_largest_eigenvalue(Index size, FunctionRef<void(ConstVectorView, VectorView)> apply, double tolerance,
                                   Index most_steps) {
  most_steps = std::min(most_steps, size);
  Vector current = Random(1).uniform_vector(size);
  Vector previous(size);
  Vector image(size);
  Matrix tridiagonal(most_steps, 2);
  Matrix scratch(most_steps, 2);
  double length = kernels::norm2(current);
  double estimate = 0;
  for (Index step = 0; step < most_steps; ++step) {
    kernels::scale(1 / length, current);
    apply(current, image);
    kernels::axpby(1, image, -length, previous);
    tridiagonal(step, 0) = kernels::dot(current, previous);
    kernels::axpy(-tridiagonal(step, 0), current, previous);
    length = tridiagonal(step, 1) = kernels::norm2(previous);
    if (!std::isfinite(length)) return infinity;
    std::swap(current, previous);

    const double before = std::exchange(estimate, largest_ritz_value(tridiagonal, step + 1, scratch));
    constexpr Index least_steps = 5;
    if (length <= epsilon * estimate || (step >= least_steps && estimate - before <= tolerance * estimate)) break;
  }
  return estimate;
}

double estimate_norm(const LinearOperator& A, double tolerance) {
  if (!(tolerance >= 0)) fail(ErrorCode::invalid_argument, "tolerance is {}, but must be at least 0", tolerance);
  // Scaling by the size of one product keeps A^T A from overflowing.
  Vector image = A * Random(1).uniform_vector(A.cols());
  const double size = kernels::norm_inf(image);
  const double scale = std::isfinite(size) ? unit_scale(size) : 1;
  const auto gram = [&](ConstVectorView x, VectorView y) {
    A.apply(x, image);
    kernels::scale(scale, image);
    A.apply(image, y, Transpose::yes);
    kernels::scale(scale, y);
  };
  constexpr Index most_steps = 300;
  const double square = estimate_largest_eigenvalue(A.cols(), gram, 2 * tolerance, most_steps);
  if (square == infinity) fail(ErrorCode::non_finite, "the operator produced NaN or Inf; check it, or scale it down");
  return std::sqrt(square) / scale;
}

double estimate_condition(const LinearOperator& A, const LinearOperator& inverse, double tolerance) {
  require_match("inverse", inverse.rows(), "rows", "A", A.cols(), "columns");
  require_match("inverse", inverse.cols(), "columns", "A", A.rows(), "rows");
  return std::max(1.0, estimate_norm(A, tolerance) * estimate_norm(inverse, tolerance));
}

}  // namespace orthant
