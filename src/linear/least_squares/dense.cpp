// The dense reductions. Each ends in the same form: solutions x = Z y, where T y = C with a triangular T.
#include <algorithm>

#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/norm_estimate.hpp"
#include "core/permute.hpp"
#include "dense/entries.hpp"
#include "dense/rank_tolerance.hpp"
#include "dense/routine.hpp"
#include "dense/thin_product.hpp"
#include "linear/least_squares/reduction.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/iterative/estimates.hpp"

namespace orthant::lsq {
namespace {

constexpr double rough = 1e-4;

struct TriangularForm {
  Matrix T;
  Triangle triangle;
  Matrix C;
  std::optional<Matrix> Z{};  ///< Unset, the identity.
};

/// Orthonormal columns that complete those of Z.
Matrix complement(ConstMatrixView Z) {
  Matrix basis(Z.rows(), Z.rows() - Z.cols());
  for (Index j = 0; j < basis.cols(); ++j) basis(Z.cols() + j, j) = 1;
  DenseQr(Z).apply_q(basis);
  return basis;
}

/// The form of the problem [T; sqrt(lambda) I] y = [C; 0]. Z must be orthonormal.
void regularize(TriangularForm& form, double lambda) {
  const Index r = form.T.rows();
  Matrix stacked(2 * r, r);
  Matrix right_sides(2 * r, form.C.cols());
  // Householder QR keeps the digits of small rows only if the large ones come first.
  const bool penalty_first = std::sqrt(lambda) > kernels::norm_inf(form.T.values());
  copy_entries(form.T, stacked.block(penalty_first ? r : 0, 0, r, r));
  copy_entries(form.C, right_sides.block(penalty_first ? r : 0, 0, r, form.C.cols()));
  for (Index i = 0; i < r; ++i) stacked(penalty_first ? i : r + i, i) = std::sqrt(lambda);
  const DenseQr qr(std::move(stacked));
  qr.apply_q(right_sides, Transpose::yes);
  form.T = qr.r();
  form.triangle = Triangle::upper;
  form.C = copy_of(right_sides.block(0, 0, r, form.C.cols()));
}

Reduction finish(TriangularForm parts, double lambda, LeastSquaresMethod method, double norm) {
  if (lambda > 0) regularize(parts, lambda);
  solve_triangular(parts.T, parts.C, parts.triangle);
  Matrix X = parts.Z ? *parts.Z * parts.C : parts.C;
  const auto form = std::make_shared<const TriangularForm>(std::move(parts));
  const auto normal_inverse = [form](VectorView g) {
    Vector y = form->Z ? product(*form->Z, g, Transpose::yes) : Vector(g);
    solve_triangular(form->T, as_column(y), form->triangle, Transpose::yes);
    solve_triangular(form->T, as_column(y), form->triangle);
    kernels::copy(form->Z ? *form->Z * y : y, g);
  };
  const auto null_space = [form] { return form->Z ? complement(*form->Z) : Matrix(form->T.rows(), 0); };
  return {.method = method,
          .rank = form->T.rows(),
          .X = std::move(X),
          .normal_inverse = normal_inverse,
          .null_space = null_space,
          .norm = norm};
}

/// Scales each column to a length from 1 to 2, and returns the factors.
Vector normalize_columns(Matrix& M) {
  Vector scales(M.cols());
  for (Index j = 0; j < M.cols(); ++j) {
    scales[j] = unit_scale(kernels::norm2(M.column(j)));
    kernels::scale(scales[j], M.column(j));
  }
  return scales;
}

/// Of an upper triangular matrix after its columns are normalized.
double scaled_condition(Matrix R) {
  normalize_columns(R);
  return estimate_condition<double>(R.rows(), load_general("R", R, R), [&](MatrixView X, Transpose transpose) {
    solve_triangular(R, X, Triangle::upper, transpose);
  });
}

/// Far enough from the rank tolerance that an estimate can decide.
bool surely_independent(const Matrix& R, Index rows, Index cols) {
  return scaled_condition(R) * rank_tolerance({}, rows, cols) < 0.01;
}

/// For M with independent rows, given as its transpose: M^T = Z S, so M = S^T Z^T.
TriangularForm from_row_space(Matrix transposed, Matrix C, Pivoting pivoting) {
  // The columns of M may differ greatly in size. With the large ones first, and pivoting, QR keeps the small ones'
  // digits.
  Vector sizes(transposed.rows());
  for (Index j = 0; j < transposed.cols(); ++j) {
    for (Index i = 0; i < sizes.size(); ++i) sizes[i] = std::max(sizes[i], std::abs(transposed(i, j)));
  }
  IndexVector order = natural_order(sizes.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return sizes[a] > sizes[b]; });
  permute_rows(order, transposed.view());

  const DenseQr qr(std::move(transposed), pivoting);
  Matrix Z = qr.q();
  permute_rows(order, Z.view(), Transpose::yes);
  permute_rows(qr.column_order(), C.view());
  return {.T = transpose(qr.r()), .triangle = Triangle::lower, .C = std::move(C), .Z = std::move(Z)};
}

/// Drops the dependent rows that pivoted QR of the normalized columns reveals.
TriangularForm by_pivoted_qr(Compressed problem) {
  const Index n = problem.M.cols();
  const Vector scales = normalize_columns(problem.M);
  const DenseQr qr(std::move(problem.M), Pivoting::columns);
  const Index rank = qr.rank(rank_tolerance({}, problem.original_rows, n));
  qr.apply_q(problem.C, Transpose::yes);
  const Matrix R = qr.r();
  Matrix kept(n, rank);
  for (Index j = 0; j < n; ++j) {
    const Index original = qr.column_order()[j];
    for (Index i = 0; i < rank; ++i) kept(original, i) = R(i, j) / scales[original];
  }
  return from_row_space(std::move(kept), copy_of(problem.C.block(0, 0, rank, problem.C.cols())), Pivoting::columns);
}

/// The factor U of G + lambda I = U^T U from the upper triangle of G, if there is one.
std::optional<Matrix> cholesky_factor(Matrix G, double lambda) {
  for (Index i = 0; i < G.rows(); ++i) G(i, i) += lambda;
  try {
    return transpose(DenseCholesky(std::move(G), Triangle::upper).lower());
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite) throw;
    return std::nullopt;
  }
}

/// Each step of refinement gains the factor condition^2 epsilon. Nothing if the condition is above `limit`.
std::optional<Reduction> by_normal_equations(const Problem& problem, double lambda, double limit) {
  const Index n = problem.cols();
  const Matrix sums = normal_equations(problem);
  std::optional<Matrix> U = cholesky_factor(copy_of(sums.block(0, 0, n, n)), lambda);
  if (!U || scaled_condition(*U) > limit) return std::nullopt;
  Matrix C = copy_of(sums.block(0, n, n, sums.cols() - n));
  solve_triangular(*U, C, Triangle::upper, Transpose::yes);
  const double norm = std::sqrt(std::max(0.0, std::pow(estimate_norm(as_operator(*U), rough), 2) - lambda));
  return finish({.T = std::move(*U), .triangle = Triangle::upper, .C = std::move(C)}, 0, LeastSquaresMethod::normal,
                norm);
}

/// With A A^T = U^T U, the rows of A have the orthonormal basis A^T U^-1.
std::optional<Reduction> by_wide_normal_equations(const Compressed& problem, double lambda, double limit) {
  const Matrix& M = problem.M;
  Matrix gram(M.rows(), M.rows());
  blas::syrk(1.0, M, 0.0, gram, Triangle::upper);
  const std::optional<Matrix> U = cholesky_factor(std::move(gram), 0);
  if (!U || scaled_condition(*U) > limit) return std::nullopt;
  Matrix Z = transpose(M);
  blas::trsm(1.0, *U, Z, Triangle::upper, Transpose::no, Diagonal::stored, Side::right);
  return finish({.T = transpose(*U), .triangle = Triangle::lower, .C = problem.C, .Z = std::move(Z)}, lambda,
                LeastSquaresMethod::normal, estimate_norm(as_operator(*U), rough));
}

}  // namespace

void reject_normal_equations() {
  fail(ErrorCode::not_positive_definite,
       "the normal equations are singular to working precision; use the method qr or svd");
}

Reduction reduce_by_qr(Compressed problem, double lambda) {
  const Index n = problem.M.cols();
  const double norm = estimate_norm(as_operator(problem.M), rough);
  const auto reduce = [&](TriangularForm form) {
    return finish(std::move(form), lambda, LeastSquaresMethod::qr, norm);
  };
  if (problem.is_triangular && surely_independent(problem.M, problem.original_rows, n)) {
    return reduce({.T = std::move(problem.M), .triangle = Triangle::upper, .C = std::move(problem.C)});
  }
  if (problem.M.rows() < n) {
    TriangularForm form = from_row_space(transpose(problem.M), problem.C, Pivoting::none);
    if (surely_independent(transpose(form.T), problem.original_rows, n)) return reduce(std::move(form));
  }
  TriangularForm form = by_pivoted_qr(problem);
  if (problem.is_triangular && form.T.rows() == n)
    return reduce({.T = std::move(problem.M), .triangle = Triangle::upper, .C = std::move(problem.C)});
  return reduce(std::move(form));
}

SvdFilter::SvdFilter(const Compressed& problem, const LeastSquaresOptions& options) {
  const Svd<double> parts = svd(problem.M);
  const double share = rank_tolerance(options.rank_tolerance, problem.original_rows, problem.M.cols());
  const Index above = std::count_if(parts.values.begin(), parts.values.end(),
                                    [&](double value) { return value > share * parts.values[0]; });
  const Index kept = std::min(above, options.rank.value_or(above));
  V_ = std::make_shared<const Matrix>(parts.V.block(0, 0, parts.V.rows(), kept));
  values_ = Vector(parts.values.segment(0, kept));
  projected_ = product(parts.U.block(0, 0, parts.U.rows(), kept), problem.C, Transpose::yes);
}

Reduction SvdFilter::reduce(double lambda) const {
  Vector inverses(values_.size());
  Matrix Y = projected_;
  for (Index i = 0; i < values_.size(); ++i) {
    inverses[i] = 1 / (values_[i] * values_[i] + lambda);
    for (Index j = 0; j < Y.cols(); ++j) Y(i, j) *= values_[i] * inverses[i];
  }
  const auto normal_inverse = [V = V_, inverses](VectorView g) {
    Vector y = product(*V, g, Transpose::yes);
    kernels::multiply(inverses, y, y);
    blas::gemv(1.0, *V, y, 0.0, g);
  };
  return {.method = LeastSquaresMethod::svd,
          .rank = values_.size(),
          .X = *V_ * Y,
          .normal_inverse = normal_inverse,
          .null_space = [V = V_] { return complement(*V); },
          .norm = kernels::norm_inf(values_)};
}

Reduction reduce_by_svd(const Compressed& problem, double lambda, const LeastSquaresOptions& options) {
  if (truncates(options)) return SvdFilter(problem, options).reduce(lambda);

  // M D = U S V^T with normalized columns, so the kept rows are S V^T D^-1.
  const Index n = problem.M.cols();
  Matrix normalized = problem.M;
  const Vector scales = normalize_columns(normalized);
  const Svd<double> parts = svd(normalized);
  const double least = rank_tolerance({}, problem.original_rows, n) * kernels::norm_inf(parts.values);
  const Index rank =
      std::count_if(parts.values.begin(), parts.values.end(), [&](double value) { return value > least; });
  Matrix C = product(parts.U.block(0, 0, parts.U.rows(), rank), problem.C, Transpose::yes);
  const double norm = estimate_norm(as_operator(problem.M), rough);

  const bool is_unique = rank == n && lambda == 0;
  Matrix basis(n, rank);
  for (Index j = 0; j < rank; ++j) {
    for (Index i = 0; i < n; ++i)
      basis(i, j) =
          is_unique ? parts.V(i, j) * scales[i] / parts.values[j] : parts.V(i, j) * parts.values[j] / scales[i];
  }
  TriangularForm form = is_unique ? TriangularForm{.T = Matrix::identity(n),
                                                   .triangle = Triangle::upper,
                                                   .C = std::move(C),
                                                   .Z = std::move(basis)}
                                  : from_row_space(std::move(basis), std::move(C), Pivoting::columns);
  return finish(std::move(form), lambda, LeastSquaresMethod::svd, norm);
}

Reduction reduce_dense(const Problem& problem, double lambda, const LeastSquaresOptions& options) {
  const Index m = problem.rows();
  const Index n = problem.cols();
  if (options.method == LeastSquaresMethod::svd || truncates(options))
    return reduce_by_svd(compress_dense(problem), lambda, options);
  if (options.method == LeastSquaresMethod::normal) {
    const double limit = 1 / std::sqrt(epsilon);
    auto reduction = m >= n ? by_normal_equations(problem, lambda, limit)
                            : by_wide_normal_equations(compress_dense(problem), lambda, limit);
    if (!reduction) reject_normal_equations();
    return std::move(*reduction);
  }
  constexpr double worth_trying = 1e7;
  constexpr double as_accurate_as_qr = 1e6;
  if (options.method == LeastSquaresMethod::automatic && m >= 4 * n && flops(m, n, n) >= worth_trying) {
    if (auto reduction = by_normal_equations(problem, lambda, as_accurate_as_qr)) return std::move(*reduction);
  }
  return reduce_by_qr(compress_dense(problem), lambda);
}

}  // namespace orthant::lsq
