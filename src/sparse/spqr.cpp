#include "sparse/spqr.hpp"

#include <SuiteSparseQR_C.h>

#include "core/blas_scope.hpp"
#include "core/checkpoint.hpp"
#include "core/determinant.hpp"
#include "core/fail.hpp"
#include "core/memory.hpp"
#include "core/norm_estimate.hpp"
#include "core/permute.hpp"
#include "sparse/algebra.hpp"
#include "sparse/csr.hpp"
#include "sparse/ordering.hpp"
#include "sparse/scaling.hpp"
#include "sparse/suitesparse.hpp"

namespace orthant {
namespace {

/// R has the pattern of the Cholesky factor of A^T A, or less. QR takes at least twice its flops.
QrPlan plan_in_order(const SparseMatrix& A, IndexVector order, std::string name) {
  QrPlan plan{.order = std::move(order), .cost = {.ordering = std::move(name)}};
  if (A.nonzeros() == 0) return plan;
  CholmodCommon common;
  common->supernodal = CHOLMOD_SIMPLICIAL;
  common->nmethods = 1;
  common->method[0].ordering = CHOLMOD_GIVEN;
  TransposedColumns transposed(A);
  const auto factor = common.own(cholmod_l_analyze_p(transposed.get(), plan.order.data(), nullptr, 0, common.get()));
  std::copy_n(static_cast<const Index*>(factor->Perm), A.cols(), plan.order.begin());
  plan.cost.nonzeros = common->lnz;
  plan.cost.flops = 2 * common->fl;
  return plan;
}

/// The transpose of a matrix that SuiteSparse returned.
SparseMatrix transpose_of(const cholmod_sparse& A) {
  const auto* offsets = static_cast<const Index*>(A.p);
  const auto row = [&](Index j, const auto& emit) {
    for (Index k = offsets[j]; k < offsets[j + 1]; ++k)
      emit(static_cast<const Index*>(A.i)[k], static_cast<const double*>(A.x)[k]);
  };
  return sort_and_merge(build_by_rows(static_cast<Index>(A.ncol), static_cast<Index>(A.nrow), 16, row));
}

// While it copies out its results, SuiteSparseQR overlooks a failed allocation and writes past the end of
// an array. Only an exception gets out before that, at the price of the memory that it then holds.
thread_local const cholmod_common* watched = nullptr;
constexpr int rank_statistic = 4;  // set once the factorization is done

void escape_late_failure(int status, const char* /*file*/, int /*line*/, const char* /*message*/) {
  if (status == CHOLMOD_OUT_OF_MEMORY && watched->SPQR_istat[rank_statistic] >= 0) throw std::bad_alloc();
}

/// What SuiteSparseQR allocates for its caller.
struct Outputs {
  CholmodCommon common;
  std::size_t rows = 0;
  std::size_t cols = 0;
  cholmod_dense* projected = nullptr;
  cholmod_sparse* r = nullptr;
  Index* column_order = nullptr;
  cholmod_sparse* reflectors = nullptr;
  Index* row_places = nullptr;
  cholmod_dense* tau = nullptr;

  ~Outputs() {
    for (cholmod_dense** dense : {&projected, &tau}) cholmod_l_free_dense(dense, common.get());
    for (cholmod_sparse** sparse : {&r, &reflectors}) cholmod_l_free_sparse(sparse, common.get());
    cholmod_l_free(cols, sizeof(Index), column_order, common.get());
    cholmod_l_free(rows, sizeof(Index), row_places, common.get());
  }
};

}  // namespace

QrPlan plan_qr(const SparseMatrix& A, const SparseFactorOptions& options) {
  if (!options.custom_order.empty()) {
    require_permutation("custom_order", options.custom_order, A.cols());
    return plan_in_order(A, IndexVector(options.custom_order), ordering_name(options));
  }
  const auto plan_by = [&](Ordering ordering) {
    return plan_in_order(A, order_columns(A, ordering), ordering_name({ordering}));
  };
  if (options.ordering != Ordering::automatic) return plan_by(options.ordering);

  constexpr double heavy_fill = 1000;  // flops per entry of R
  QrPlan by_degree = plan_by(Ordering::colamd);
  if (by_degree.cost.flops <= heavy_fill * by_degree.cost.nonzeros) return by_degree;
  require_memory("the QR factor", by_degree.cost.nonzeros);
  QrPlan dissected = plan_by(Ordering::nested_dissection);
  return dissected.cost.flops < by_degree.cost.flops ? std::move(dissected) : std::move(by_degree);
}

QrFactors::QrFactors(const SparseMatrix& A, const QrPlan& plan) { factorize(A, plan, nullptr); }
QrFactors::QrFactors(const SparseMatrix& A, const QrPlan& plan, ConstMatrixView B) { factorize(A, plan, &B); }

void QrFactors::factorize(const SparseMatrix& A, const QrPlan& plan, const ConstMatrixView* B) {
  column_scale_ = unit_scales(column_norms(A));
  m_ = SparseMatrix(0, A.cols());
  projected_ = Matrix(0, B != nullptr ? B->cols() : 0);
  row_places_ = natural_order(A.rows());
  if (A.nonzeros() == 0) return;
  if (A.rows() >= A.cols()) require_memory("the QR factor", plan.cost.nonzeros * sizeof(double));
  constexpr double efficiency = 0.4;
  if (A.rows() >= A.cols()) {
    require_time_for("SuiteSparseQR's factorization",
                     {.flops = plan.cost.flops, .efficiency = efficiency, .uses_all_threads = false});
  }

  const SparseMatrix transposed = transpose(permute(scaled(A, {}, column_scale_), {}, plan.order));
  TransposedColumns columns(transposed);
  const bool keep_q = B == nullptr;
  const bool project = !keep_q && B->cols() > 0;
  cholmod_dense right_sides = as_cholmod(project ? *B : ConstMatrixView());
  Outputs out{.common = {}, .rows = static_cast<std::size_t>(A.rows()), .cols = static_cast<std::size_t>(A.cols())};
  Index found = 0;
  with_capped_teams([&] {
    watched = out.common.get();
    out.common->SPQR_istat[rank_statistic] = -1;
    out.common->error_handler = escape_late_failure;
    found = SuiteSparseQR_C(SPQR_ORDERING_NATURAL, SPQR_DEFAULT_TOL, 0, 0, columns.get(), nullptr,
                            project ? &right_sides : nullptr, nullptr, project ? &out.projected : nullptr, &out.r,
                            &out.column_order, keep_q ? &out.reflectors : nullptr, keep_q ? &out.row_places : nullptr,
                            keep_q ? &out.tau : nullptr, out.common.get());
  });
  out.common.check();
  if (found < 0) fail(ErrorCode::internal, "SuiteSparseQR failed");

  const SparseMatrix R = transpose(transpose_of(*out.r));
  const CsrView rows(R);
  const auto original = [&](Index j) { return plan.order[out.column_order != nullptr ? out.column_order[j] : j]; };
  m_ = sort_and_merge(build_by_rows(found, A.cols(), mean_row_length(R), [&](Index i, const auto& emit) {
    rows.for_row(i, [&](Index j, double value) { emit(original(j), value / column_scale_[original(j)]); });
  }));
  pivot_columns_ = IndexVector(found);
  pivots_ = Vector(found);
  for (Index i = 0; i < found; ++i) {
    pivot_columns_[i] = original(rows.columns[rows.offsets[i]]);
    pivots_[i] = m_(i, pivot_columns_[i]);
  }
  projected_ = project ? Matrix(view_of(*out.projected).block(0, 0, found, B->cols())) : Matrix(found, 0);
  if (!keep_q) return;
  reflectors_ = transpose_of(*out.reflectors);
  tau_ = Vector(ConstVectorView(static_cast<const double*>(out.tau->x), reflectors_.rows()));
  row_places_ = IndexVector(ConstIndexView(out.row_places, A.rows()));
}

void QrFactors::solve(ConstVectorView c, VectorView x) const {
  const CsrView M(m_);
  std::fill(x.begin(), x.end(), 0.0);
  for (Index i = rank() - 1; i >= 0; --i) {
    double sum = c[i];
    M.for_row(i, [&](Index j, double value) { sum -= value * x[j]; });
    x[pivot_columns_[i]] = sum / pivots_[i];
  }
}

void QrFactors::solve_transposed(VectorView g, VectorView y) const {
  const CsrView M(m_);
  for (Index i = 0; i < rank(); ++i) {
    y[i] = g[pivot_columns_[i]] / pivots_[i];
    M.for_row(i, [g, known = y[i]](Index j, double value) { g[j] -= value * known; });
  }
}

void QrFactors::apply_q(VectorView x, Transpose transpose) const {
  const CsrView H(reflectors_);
  const bool forward = transpose != Transpose::no;
  if (forward) permute_rows(row_places_, as_column(x), Transpose::yes);
  for (Index step = 0; step < H.rows; ++step) {
    const Index k = forward ? step : H.rows - 1 - step;
    double projection = 0;
    H.for_row(k, [&](Index i, double value) { projection += value * x[i]; });
    H.for_row(k, [x, weight = tau_[k] * projection](Index i, double value) { x[i] -= weight * value; });
  }
  if (!forward) permute_rows(row_places_, as_column(x));
}

LogDeterminant<double> QrFactors::log_determinant() const {
  LogDeterminant<double> determinant{.sign = static_cast<double>(parity(row_places_) * parity(pivot_columns_))};
  for (const double pivot : pivots_) multiply_by(determinant, pivot);
  for (const double tau : tau_) determinant.sign *= tau != 0 ? -1 : 1;
  return determinant;
}

double QrFactors::scaled_condition() const {
  Vector full(m_.cols());
  return estimate_one_norm<double>(rank(), [&](MatrixView X, Transpose transpose) {
    for (Index j = 0; j < X.cols(); ++j) {
      if (transpose == Transpose::no) {
        solve(X.column(j), full);
        for (Index i = 0; i < rank(); ++i) X(i, j) = full[pivot_columns_[i]] / column_scale_[pivot_columns_[i]];
      } else {
        for (Index i = 0; i < rank(); ++i) full[pivot_columns_[i]] = X(i, j) / column_scale_[pivot_columns_[i]];
        solve_transposed(full, X.column(j));
      }
    }
  });
}

}  // namespace orthant
