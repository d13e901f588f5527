// The analytic centre of a linear matrix inequality. With X = L L^T, the Hessian of -log det X is the identity in the
// coordinates L^-1 dX L^-T, so Newton's step is a projection there, found from one equation for each constraint.
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/norms.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/linear/least_squares.hpp"
#include "smooth/centering_call.hpp"
#include "smooth/equality_newton.hpp"

namespace orthant {
namespace {

using namespace smooth;

class MatrixSystem final : public NewtonSystem {
 public:
  /// Each column of `stacked` is a matrix of the constraints.
  MatrixSystem(const Matrix& stacked, Index order) : stacked_(stacked), order_(order) {}

  Outcome solve(const Iterate& point, ConstVectorView g, ConstVectorView r, VectorView d, VectorView y) override {
    const Matrix L = DenseCholesky(ConstMatrixView(point.x.data(), order_, order_), Triangle::lower).lower();
    const auto transform = [&](VectorView entries, Transpose side) {
      const MatrixView M(entries.data(), order_, order_);
      blas::trmm(1.0, L, M, Triangle::lower, side);
      blas::trmm(1.0, L, M, Triangle::lower, side == Transpose::no ? Transpose::yes : Transpose::no, Diagonal::stored,
                 Side::right);
      mirror(M, Triangle::lower);
    };
    Matrix constraints = stacked_;
    for (Index i = 0; i < constraints.cols(); ++i) transform(constraints.column(i), Transpose::yes);
    kernels::axpby(-1, g, 0, d);
    transform(d, Transpose::yes);

    const Matrix gram = product(constraints, constraints, Transpose::yes);
    Vector right_side(r);
    blas::gemv(1.0, constraints, d, 1.0, right_side, Transpose::yes);
    if (find_non_finite(gram.values()) >= 0 || find_non_finite(right_side) >= 0) return {.curvature = infinity};
    kernels::copy(least_squares(gram, right_side).x, y);  // constraints may repeat one another
    blas::gemv(-1.0, constraints, y, 1.0, d);
    const double curvature = kernels::dot(d, d);
    transform(d, Transpose::no);
    return {.curvature = curvature};
  }

 private:
  const Matrix& stacked_;
  Index order_;
};

double negative_log_determinant(ConstMatrixView X, VectorView gradient) {
  try {
    const DenseCholesky factor(X, Triangle::lower);
    kernels::axpby(-1, factor.solve(Matrix::identity(X.rows())).values(), 0, gradient);
    return -factor.log_determinant().log_abs;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite && error.code() != ErrorCode::non_finite) throw;
    return infinity;
  }
}

}  // namespace

Result<Matrix, MinimizeReport> matrix_center(std::span<const Matrix> A, ConstVectorView b,
                                             const CenteringOptions& options) {
  const CenteringCall call(options);
  if (A.empty()) fail(ErrorCode::invalid_argument, "A is empty, but a centre needs at least one constraint");
  require_match("b", b.size(), "entries", "A", std::ssize(A), "matrices");
  require_finite("b", b);
  const Index n = A.front().rows();
  Matrix stacked(n * n, b.size());
  for (Index i = 0; const Matrix& matrix : A) {
    const std::string name = fmt::format("A[{}]", i);
    require_match(name, matrix.rows(), "rows", "A[0]", n, "rows");
    require_symmetric(name, matrix);
    kernels::copy(matrix.values(), stacked.column(i++));
  }

  const Vector x0 = call.start_or(Vector(Matrix::identity(n).values()));
  require_symmetric("start", ConstMatrixView(x0.data(), n, n));
  const Objective barrier{.value_and_gradient = [n](ConstVectorView x, VectorView gradient) {
    return negative_log_determinant({x.data(), n, n}, gradient);
  }};
  const Matrix rows = transpose(stacked);
  MinimizeReport report;
  report.method = "block_elimination";
  Evaluator evaluator(barrier, x0, {}, report);
  MatrixSystem system(stacked, n);
  const Vector x = equality_newton(evaluator, system,
                                   {.A = orthant::as_operator(rows), .b = b, .norm = norm(rows, MatrixNorm::infinity)},
                                   x0, call.newton, call.clock, report);
  return {.x = Matrix(ConstMatrixView(x.data(), n, n)), .report = std::move(report)};
}

}  // namespace orthant
