// Sparse LU by UMFPACK.
#include <umfpack.h>

#include <array>
#include <numbers>

#include "core/blas_scope.hpp"
#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/memory.hpp"
#include "core/permute.hpp"
#include "core/scalar.hpp"
#include "sparse/dissection.hpp"
#include "sparse/engine.hpp"
#include "sparse/fill_forecast.hpp"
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

/// What UMFPACK's request for an ordering needs and leaves behind.
struct OrderingCall {
  bool must_dissect = false;
  bool is_dissected = false;
  std::exception_ptr failure{};
};

/// Minimum degree, and nested dissection where that fills much: of a symmetric pattern, or else of A^T A.
/// UMFPACK can have CHOLMOD do this, but that lets METIS trap signals, and leaks when memory runs out.
void order_pattern(cholmod_sparse pattern, OrderingCall& call, Index* order, double* counts) {
  CholmodCommon common;
  common->supernodal = CHOLMOD_SIMPLICIAL;
  common->nmethods = 1;
  const auto transposed = common.own(pattern.stype == 0 ? cholmod_l_transpose(&pattern, 0, common.get()) : nullptr);
  cholmod_sparse* const ordered = transposed ? transposed.get() : &pattern;
  const auto n = static_cast<Index>(pattern.ncol);
  double& nonzeros = counts[1] = infinity;
  double& flops = counts[2];
  const auto try_order = [&](Index* given) {
    common->method[0].ordering = given != nullptr ? CHOLMOD_GIVEN : CHOLMOD_AMD;
    const auto factor = common.own(cholmod_l_analyze_p(ordered, given, nullptr, 0, common.get()));
    if (common->lnz >= nonzeros) return false;
    const auto* column_counts = static_cast<const Index*>(factor->ColCount);
    std::copy_n(static_cast<const Index*>(factor->Perm), n, order);
    counts[0] = n > 0 ? static_cast<double>(*std::max_element(column_counts, column_counts + n)) : 0;
    nonzeros = common->lnz;
    flops = common->fl;
    return true;
  };
  if (!call.must_dissect) {
    // CHOLMOD's own rule for when minimum degree has done well enough.
    constexpr double light_flops_per_entry = 500;
    constexpr double light_fill = 5;
    try_order(nullptr);
    if (flops < light_flops_per_entry * nonzeros || nonzeros < light_fill * common->anz) return;
  }
  const auto edges = common.own(transposed ? cholmod_l_aat(ordered, nullptr, 0, -1, common.get())
                                           : cholmod_l_copy(ordered, 0, -1, common.get()));
  const ConstIndexView offsets(static_cast<const Index*>(edges->p), n + 1);
  call.is_dissected = try_order(nested_dissection(Graph(offsets, static_cast<const Index*>(edges->i))).data());
}

int order_for_umfpack(Index rows, Index cols, Index is_symmetric, Index* offsets, Index* indices, Index* order,
                      void* call, double* counts) noexcept {
  try {
    cholmod_sparse pattern = pattern_of(rows, {offsets, cols + 1}, {indices, offsets[cols]});
    pattern.stype = is_symmetric != 0 && rows == cols ? 1 : 0;
    order_pattern(pattern, *static_cast<OrderingCall*>(call), order, counts);
    return 1;
  } catch (...) {
    static_cast<OrderingCall*>(call)->failure = std::current_exception();
    return 0;
  }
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
    OrderingCall call{.must_dissect = !leaves_order_open(options)};
    void* symbolic = nullptr;
    const Index status =
        control_[UMFPACK_ORDERING] == UMFPACK_ORDERING_USER
            ? umfpack_dl_fsymbolic(size(), size(), columns.offsets(), columns.indices(), columns.values(),
                                   order_for_umfpack, &call, &symbolic, control_.data(), info.data())
            : umfpack_dl_qsymbolic(size(), size(), columns.offsets(), columns.indices(), columns.values(), order.data(),
                                   &symbolic, control_.data(), info.data());
    symbolic_.reset(symbolic);
    if (call.failure) std::rethrow_exception(call.failure);
    check(status);
    record_cost(info, options, call.is_dissected);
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
        options.ordering == Ordering::nested_dissection ? UMFPACK_ORDERING_USER : UMFPACK_ORDERING_AMD;
    return {};
  }

  void record_cost(const Info& info, const SparseFactorOptions& options, bool is_dissected) {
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
    cost_.ordering = ordering_name({.ordering = is_dissected ? Ordering::nested_dissection : by_degree});
  }

  /// Where there is only a bound, elimination on the pattern of A + A^T often gives a far lower and truer count.
  void require_time(const SparseMatrix& A) const {
    constexpr double efficiency = 0.5;
    Workload work{.flops = cost_.flops, .efficiency = efficiency, .uses_all_threads = false};
    if (least_bytes_ == 0 && !has_time_for(work)) work.flops = std::min(work.flops, forecast_lu_flops(A));
    require_time_for("UMFPACK's LU factorization", work);
  }

  void factorize(const SparseMatrix& A) override {
    numeric_.reset();
    require_memory("the LU factors", least_bytes_);
    require_time(A);
    const SparseMatrix transposed = transpose(A);
    const TransposedColumns columns(transposed);
    Info info{};
    void* numeric = nullptr;
    const BlasScope scope(shareable_in_supernodes(cost_.flops));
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
