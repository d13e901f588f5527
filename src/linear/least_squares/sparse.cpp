// The sparse reductions. SuiteSparseQR alone gives a basic solution; a second QR, of the transpose of its independent
// rows, gives the shortest.
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "dense/entries.hpp"
#include "dense/rank_tolerance.hpp"
#include "dense/routine.hpp"
#include "linear/least_squares/reduction.hpp"
#include "orthant/iterative/estimates.hpp"
#include "sparse/algebra.hpp"
#include "sparse/spqr.hpp"

namespace orthant::lsq {
namespace {

using Solver = std::function<void(ConstVectorView, VectorView)>;

Matrix solve_columns(Index unknowns, const Matrix& C, const Solver& solve) {
  Matrix X(unknowns, C.cols());
  for (Index j = 0; j < C.cols(); ++j) solve(C.column(j), X.column(j));
  return X;
}

bool is_trustworthy(const QrFactors& qr, Index rows, Index cols) {
  return qr.scaled_condition() * rank_tolerance({}, rows, cols) < 1;
}

/// For a triangle of full rank.
Reduction unique_solution(const std::shared_ptr<const QrFactors>& qr) {
  const Index n = qr->rank();
  const auto normal_inverse = [qr, n](VectorView g) {
    Vector y(n);
    qr->solve_transposed(g, y);
    qr->solve(y, g);
  };
  return {.method = LeastSquaresMethod::qr,
          .rank = n,
          .X = solve_columns(n, qr->projected(), [&](ConstVectorView c, VectorView x) { qr->solve(c, x); }),
          .normal_inverse = normal_inverse,
          .null_space = [n] { return Matrix(n, 0); }};
}

/// The shortest X with M X = C, if the rows of M are clearly independent. With M^T = Q S, it is Q S^-T C.
std::optional<Reduction> shortest_solution(const SparseMatrix& M, const Matrix& C, const LeastSquaresOptions& options) {
  const SparseMatrix transposed = transpose(M);
  const QrPlan plan = plan_qr(transposed, {.ordering = options.ordering});
  const auto qr = std::make_shared<const QrFactors>(transposed, plan);
  const Index rank = M.rows();
  const Index n = M.cols();
  if (qr->rank() < rank || !is_trustworthy(*qr, rank, n)) return std::nullopt;

  const auto pseudoinverse = [qr, rank](ConstVectorView c, VectorView x) {
    kernels::fill(x, 0);
    Vector overwritten(c);
    qr->solve_transposed(overwritten, x.segment(0, rank));
    qr->apply_q(x, Transpose::no);
  };
  const auto normal_inverse = [qr, rank, pseudoinverse](VectorView g) {
    Vector y(rank);
    qr->apply_q(g, Transpose::yes);
    qr->solve(g.segment(0, rank), y);
    pseudoinverse(y, g);
  };
  const auto null_space = [qr, rank, n] {
    Matrix basis(n, n - rank);
    for (Index j = 0; j < basis.cols(); ++j) {
      basis(rank + j, j) = 1;
      qr->apply_q(basis.column(j), Transpose::no);
    }
    return basis;
  };
  return Reduction{.method = LeastSquaresMethod::qr,
                   .rank = rank,
                   .X = solve_columns(n, C, pseudoinverse),
                   .normal_inverse = normal_inverse,
                   .null_space = null_space,
                   .ordering = plan.cost.ordering};
}

Compressed as_dense(const QrFactors& qr, Index rows) {
  require_memory("the dense triangular factor", 4 * sizeof(double) * flops(qr.rank(), qr.m().cols()));
  return {.M = qr.m().to_dense(), .C = qr.projected(), .original_rows = rows};
}

Reduction by_qr(const SparseMatrix& A, const Matrix& B, const LeastSquaresOptions& options) {
  if (A.rows() < A.cols()) {
    if (auto reduction = shortest_solution(A, B, options)) return std::move(*reduction);
  }
  const QrPlan plan = plan_qr(A, {.ordering = options.ordering});
  const auto qr = std::make_shared<const QrFactors>(A, plan, B);
  std::optional<Reduction> reduction;
  if (qr->rank() < A.cols()) {
    reduction = shortest_solution(qr->m(), qr->projected(), options);
  } else if (is_trustworthy(*qr, A.rows(), A.cols())) {
    reduction = unique_solution(qr);
  }
  // Only pivoting reveals a dependence that no single pivot shows.
  if (!reduction) reduction = reduce_by_qr(as_dense(*qr, A.rows()), 0);
  reduction->ordering = plan.cost.ordering;
  return std::move(*reduction);
}

/// A factorization of S^T S + lambda I.
struct GramSolver {
  std::function<void(VectorView)> solve;
  std::string ordering;
};

SparseMatrix with_penalty_rows(const SparseMatrix& S, double lambda) {
  return stack(S, std::sqrt(lambda) * SparseMatrix::identity(S.cols()));
}

GramSolver gram_by_cholesky(const SparseMatrix& S, double lambda, const LeastSquaresOptions& options) {
  SparseMatrix gram = add(1, transpose(S) * S, lambda, SparseMatrix::identity(S.cols()));
  Vector scale = gram.diagonal();
  for (double& entry : scale) entry = unit_scale(std::sqrt(entry));
  try {
    const auto factor = std::make_shared<const SparseCholesky>(
        scaled(std::move(gram), scale, scale),
        SparseFactorOptions{.ordering = options.ordering, .triangle = Triangle::lower});
    if (factor->condition_estimate() * epsilon > 1) reject_normal_equations();
    const auto solve = [factor, scale](VectorView g) {
      kernels::multiply(scale, g, g);
      factor->solve_in_place(g);
      kernels::multiply(scale, g, g);
    };
    return {.solve = solve, .ordering = factor->cost().ordering};
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite) throw;
    reject_normal_equations();
  }
}

/// Through the normal equations of the smaller side. For wide A, x = A^T (A A^T + lambda I)^-1 b.
Reduction by_gram(const std::shared_ptr<const SparseMatrix>& A, const Matrix& B, double lambda,
                  const LeastSquaresOptions& options) {
  const Index m = A->rows();
  const Index n = A->cols();
  GramSolver gram = gram_by_cholesky(m < n ? transpose(*A) : *A, lambda, options);
  const auto solve = [A, inverse = gram.solve, is_wide = m < n](ConstVectorView b, VectorView x) {
    Vector y(b);
    if (is_wide) inverse(y);
    A->apply(y, x, Transpose::yes);
    if (!is_wide) inverse(x);
  };
  // Without lambda this is A^+ (A^+)^T; with it, the matrix inversion lemma.
  const auto wide_inverse = [A, inverse = gram.solve, solve, lambda](VectorView g) {
    Vector y = *A * g;
    if (lambda == 0) inverse(y);
    Vector x(g.size());
    solve(y, x);
    lambda == 0 ? kernels::copy(x, g) : kernels::axpby(-1 / lambda, x, 1 / lambda, g);
  };
  const auto null_space = [A] { return by_qr(*A, Matrix(A->rows(), 0), {}).null_space(); };
  return {.method = LeastSquaresMethod::normal,
          .rank = std::min(m, n),
          .X = solve_columns(n, B, solve),
          .normal_inverse = m < n ? wide_inverse : gram.solve,
          .null_space = null_space,
          .ordering = std::move(gram.ordering)};
}

/// For wide A. With [A^T; sqrt(lambda) I] = Q S, x is the top of Q S^-T b, and lambda (A^T A + lambda I)^-1 is the
/// leading block of the projector on the rest of Q. Nothing if lambda is too small to make the rows independent.
std::optional<Reduction> penalized_shortest(const SparseMatrix& A, const Matrix& B, double lambda,
                                            const LeastSquaresOptions& options) {
  const SparseMatrix stacked = with_penalty_rows(transpose(A), lambda);
  const QrPlan plan = plan_qr(stacked, {.ordering = options.ordering});
  const auto qr = std::make_shared<const QrFactors>(stacked, plan);
  const Index m = A.rows();
  const Index n = A.cols();
  if (qr->rank() < m) return std::nullopt;

  const auto solve = [&](ConstVectorView b, VectorView x) {
    Vector whole(m + n);
    Vector overwritten(b);
    qr->solve_transposed(overwritten, whole.segment(0, m));
    qr->apply_q(whole, Transpose::no);
    kernels::copy(whole.segment(0, n), x);
  };
  const auto normal_inverse = [qr, m, n, lambda](VectorView g) {
    Vector whole(m + n);
    kernels::copy(g, whole.segment(0, n));
    qr->apply_q(whole, Transpose::yes);
    kernels::fill(whole.segment(0, m), 0);
    qr->apply_q(whole, Transpose::no);
    kernels::axpby(1 / lambda, whole.segment(0, n), 0, g);
  };
  return Reduction{.method = LeastSquaresMethod::qr,
                   .rank = m,
                   .X = solve_columns(n, B, solve),
                   .normal_inverse = normal_inverse,
                   .null_space = [n] { return Matrix(n, 0); },
                   .ordering = plan.cost.ordering};
}

Reduction factorize(const std::shared_ptr<const SparseMatrix>& A, const Matrix& B, double lambda,
                    const LeastSquaresOptions& options) {
  if (options.method == LeastSquaresMethod::normal) return by_gram(A, B, lambda, options);
  if (lambda == 0) return by_qr(*A, B, options);
  if (A->rows() < A->cols()) {
    std::optional<Reduction> reduction = penalized_shortest(*A, B, lambda, options);
    return reduction ? std::move(*reduction) : by_qr(*A, B, options);
  }
  Matrix padded(A->rows() + A->cols(), B.cols());
  copy_entries(B, padded.block(0, 0, B.rows(), B.cols()));
  return by_qr(with_penalty_rows(*A, lambda), padded, options);
}

}  // namespace

Compressed compress_sparse(const Problem& problem, const LeastSquaresOptions& options) {
  const SparseMatrix A = scaled(*problem.sparse(), problem.root_weights(), {});
  Matrix B = problem.weighted(problem.right_sides());
  if (A.rows() <= A.cols()) return {.M = A.to_dense(), .C = std::move(B), .original_rows = A.rows()};
  return as_dense(QrFactors(A, plan_qr(A, {.ordering = options.ordering}), B), A.rows());
}

Reduction reduce_sparse(const Problem& problem, double lambda, const LeastSquaresOptions& options) {
  if (options.method == LeastSquaresMethod::svd || truncates(options))
    return reduce_by_svd(compress_sparse(problem, options), lambda, options);
  const auto A = std::make_shared<const SparseMatrix>(scaled(*problem.sparse(), problem.root_weights(), {}));
  Reduction reduction = factorize(A, problem.weighted(problem.right_sides()), lambda, options);
  reduction.norm = estimate_norm(as_operator(*A), 1e-4);
  return reduction;
}

}  // namespace orthant::lsq
