// Sparse LU by UMFPACK.
#include <umfpack.h>

#include <array>
#include <numbers>

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/memory.hpp"
#include "core/permute.hpp"
#include "core/scalar.hpp"
#include "sparse/engine.hpp"
#include "sparse/metis_shield.hpp"
#include "sparse/ordering.hpp"
#include "sparse/suitesparse.hpp"

namespace orthant {
namespace {

using Info = std::array<double, UMFPACK_INFO>;

template <auto Free>
using UmfpackObject = std::unique_ptr<void, decltype([](void* object) { Free(&object); })>;

void check(Index status) {
  if (status == UMFPACK_ERROR_out_of_memory || status == UMFPACK_ERROR_ordering_failed) {
    fail(ErrorCode::out_of_memory, "out of memory in the sparse LU factorization");
  }
  if (status < 0) fail(ErrorCode::internal, "UMFPACK failed with status {}", status);
}

/// Minimum degree, and nested dissection where that fills much: of a symmetric pattern, or else of A^T A.
/// UMFPACK can call CHOLMOD for this itself, but then leaks its workspace when memory runs out.
int order_by_cholmod(Index rows, Index cols, Index is_symmetric, Index* offsets, Index* indices, Index* order,
                     void* is_dissected, double* counts) noexcept {
  CholmodCommon common;
  common->supernodal = CHOLMOD_SIMPLICIAL;
  cholmod_sparse pattern{};
  pattern.nrow = static_cast<std::size_t>(rows);
  pattern.ncol = static_cast<std::size_t>(cols);
  pattern.nzmax = static_cast<std::size_t>(offsets[cols]);
  pattern.p = offsets;
  pattern.i = indices;
  pattern.stype = is_symmetric != 0 && rows == cols ? 1 : 0;
  pattern.itype = CHOLMOD_LONG;
  pattern.xtype = CHOLMOD_PATTERN;
  pattern.packed = 1;
  const CholmodCommon::Free release{common.get()};
  const CholmodCommon::Owned<cholmod_sparse> transposed(
      pattern.stype == 0 ? cholmod_l_transpose(&pattern, 0, common.get()) : nullptr, release);
  const CholmodCommon::Owned<cholmod_factor> factor(
      cholmod_l_analyze(pattern.stype == 0 ? transposed.get() : &pattern, common.get()), release);
  if (!factor) return 0;
  const auto* column_counts = static_cast<const Index*>(factor->ColCount);
  std::copy_n(static_cast<const Index*>(factor->Perm), cols, order);
  *static_cast<bool*>(is_dissected) = factor->ordering == CHOLMOD_METIS;
  counts[0] = cols > 0 ? static_cast<double>(*std::max_element(column_counts, column_counts + cols)) : 0;
  counts[1] = common->lnz;
  counts[2] = common->fl;
  return 1;
}

class UmfpackEngine final : public detail::SparseEngine {
 public:
  UmfpackEngine(const SparseMatrix& A, const SparseFactorOptions& options) : SparseEngine(A, options, Shape::general) {
    if (size() == 0) return;
    umfpack_dl_defaults(control_.data());
    control_[UMFPACK_IRSTEP] = 0;  // its refinement would need a copy of A
    IndexVector order = choose_ordering(A, options);

    const SparseMatrix transposed = transpose(A);
    const TransposedColumns columns(transposed);
    Info info{};
    shielded_from_metis([&] {
      void* symbolic = nullptr;
      const Index status =
          leaves_order_open(options)
              ? umfpack_dl_fsymbolic(size(), size(), columns.offsets(), columns.indices(), columns.values(),
                                     order_by_cholmod, &is_dissected_, &symbolic, control_.data(), info.data())
              : umfpack_dl_qsymbolic(size(), size(), columns.offsets(), columns.indices(), columns.values(),
                                     order.data(), &symbolic, control_.data(), info.data());
      symbolic_.reset(symbolic);
      check(status);
    });
    record_cost(info, options);
  }

  void solve(MatrixView B, Transpose transpose) const override {
    const Index n = size();
    auto work = Vector::uninitialized(2 * n);
    auto index_work = IndexVector::uninitialized(n);
    for (Index j = 0; j < B.cols(); ++j) {
      std::copy_n(&B(0, j), n, work.data());
      check(umfpack_dl_wsolve(transpose == Transpose::no ? UMFPACK_A : UMFPACK_At, nullptr, nullptr, nullptr, &B(0, j),
                              work.data(), numeric_.get(), control_.data(), nullptr, index_work.data(),
                              work.data() + n));
    }
  }

  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    double mantissa = 0;
    double decimal_exponent = 0;
    check(umfpack_dl_get_determinant(&mantissa, &decimal_exponent, numeric_.get(), nullptr));
    return {.log_abs = std::log(std::abs(mantissa)) + decimal_exponent * std::numbers::ln10, .sign = sign_of(mantissa)};
  }

 private:
  /// Sets UMFPACK's own ordering, or returns one that it lacks. Its "AMD" is COLAMD under the unsymmetric strategy.
  IndexVector choose_ordering(const SparseMatrix& A, const SparseFactorOptions& options) {
    if (leaves_order_open(options)) {
      control_[UMFPACK_ORDERING] = UMFPACK_ORDERING_USER;
      return {};
    }
    const bool custom = !options.custom_order.empty();
    const bool by_columns = !custom && options.ordering == Ordering::colamd;
    control_[UMFPACK_STRATEGY] = by_columns ? UMFPACK_STRATEGY_UNSYMMETRIC : UMFPACK_STRATEGY_SYMMETRIC;
    if (custom) {
      require_permutation("custom_order", options.custom_order, size());
      return IndexVector(options.custom_order);
    }
    if (options.ordering == Ordering::natural || options.ordering == Ordering::rcm) {
      return compute_ordering(A, options.ordering);
    }
    control_[UMFPACK_ORDERING] =
        options.ordering == Ordering::nested_dissection ? UMFPACK_ORDERING_METIS : UMFPACK_ORDERING_AMD;
    return {};
  }

  void record_cost(const Info& info, const SparseFactorOptions& options) {
    // With pivots on the diagonal the counts are close. Otherwise there are only bounds, which can be far too high.
    const bool symmetric = info[UMFPACK_STRATEGY_USED] == UMFPACK_STRATEGY_SYMMETRIC;
    const bool counted = symmetric && info[UMFPACK_SYMMETRIC_LUNZ] > 0;
    cost_.nonzeros = counted
                         ? info[UMFPACK_SYMMETRIC_LUNZ] + info[UMFPACK_COL_SINGLETONS] + info[UMFPACK_ROW_SINGLETONS]
                         : info[UMFPACK_LNZ_ESTIMATE] + info[UMFPACK_UNZ_ESTIMATE] - static_cast<double>(size());
    cost_.flops = info[counted ? UMFPACK_SYMMETRIC_FLOPS : UMFPACK_FLOPS_ESTIMATE];
    if (counted) least_bytes_ = cost_.nonzeros * sizeof(double);
    if (!leaves_order_open(options)) return;
    const Ordering by_degree = symmetric ? Ordering::amd : Ordering::colamd;
    cost_.ordering = ordering_name({.ordering = is_dissected_ ? Ordering::nested_dissection : by_degree});
  }

  void factorize(const SparseMatrix& A) override {
    numeric_.reset();
    require_memory("the LU factors", least_bytes_);
    const SparseMatrix transposed = transpose(A);
    const TransposedColumns columns(transposed);
    Info info{};
    void* numeric = nullptr;
    const BlasScope scope(cost_.flops);
    const Index status = umfpack_dl_numeric(columns.offsets(), columns.indices(), columns.values(), symbolic_.get(),
                                            &numeric, control_.data(), info.data());
    numeric_.reset(numeric);
    check(status);
    if (std::isnan(info[UMFPACK_RCOND]) || std::isinf(info[UMFPACK_UMAX])) reject_overflow();
    // UMFPACK only warns of this.
    if (status == UMFPACK_WARNING_singular_matrix) {
      reject_singular(fmt::format("only {} of its {} pivots are not zero", info[UMFPACK_UDIAG_NZ], size()));
    }
  }

  std::array<double, UMFPACK_CONTROL> control_{};
  bool is_dissected_ = false;
  UmfpackObject<umfpack_dl_free_symbolic> symbolic_;
  UmfpackObject<umfpack_dl_free_numeric> numeric_;
  double least_bytes_ = 0;
};

}  // namespace

SparseLu::SparseLu(std::unique_ptr<detail::SparseEngine> engine) : SparseFactorization(std::move(engine)) {}

SparseLu SparseLu::analyze(const SparseMatrix& A, const SparseFactorOptions& options) {
  return SparseLu(std::make_unique<UmfpackEngine>(A, options));
}

SparseLu::SparseLu(const SparseMatrix& A, const SparseFactorOptions& options) : SparseLu(analyze(A, options)) {
  refactor(A);
}

}  // namespace orthant
