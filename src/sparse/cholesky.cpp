// Sparse Cholesky by CHOLMOD.
#include "core/blas_scope.hpp"
#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/determinant.hpp"
#include "core/memory.hpp"
#include "dense/entries.hpp"
#include "sparse/engine.hpp"
#include "sparse/suitesparse.hpp"
#include "sparse/symbolic.hpp"

namespace orthant {
namespace {

class CholmodEngine final : public detail::SparseEngine {
 public:
  CholmodEngine(const SparseMatrix& A, const SparseFactorOptions& options)
      : SparseEngine(A, options, Shape::symmetric) {
    if (size() == 0) return;
    common_->final_ll = 1;  // the default, LDL^T without pivoting, would accept an indefinite matrix
    common_->quick_return_if_not_posdef = 1;
    Elimination chosen = analyze_symmetric(A, Graph(A, triangle()), options);
    common_->nmethods = 1;
    common_->method[0].ordering = CHOLMOD_GIVEN;
    TransposedColumns pattern(A, triangle());
    factor_ = common_.own(cholmod_l_analyze_p(pattern.get(), chosen.order.data(), nullptr, 0, common_.get()));
    cost_ = std::move(chosen.cost);
  }

  void solve(MatrixView B, Transpose /*same either way*/) const override {
    CholmodCommon common;  // one for each call, so that threads may share the factor
    cholmod_dense right_side = as_cholmod(B);
    const BlasScope scope(shareable_in_supernodes(cost_.nonzeros * static_cast<double>(B.cols())));
    copy_entries(view_of(*common.own(cholmod_l_solve(CHOLMOD_A, factor_.get(), &right_side, common.get()))), B);
  }

  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    const auto* values = static_cast<const double*>(factor_->x);
    const auto indices = [](const void* array) { return static_cast<const Index*>(array); };
    LogDeterminant<double> determinant;
    if (factor_->is_super == 0) {
      for (Index j = 0; j < size(); ++j) multiply_by(determinant, values[indices(factor_->p)[j]]);
    }
    for (std::size_t s = 0; factor_->is_super != 0 && s < factor_->nsuper; ++s) {
      const Index width = indices(factor_->super)[s + 1] - indices(factor_->super)[s];
      const Index height = indices(factor_->pi)[s + 1] - indices(factor_->pi)[s];
      for (Index j = 0; j < width; ++j) multiply_by(determinant, values[indices(factor_->px)[s] + j * (height + 1)]);
    }
    determinant.log_abs *= 2;
    return determinant;
  }

 private:
  void factorize(const SparseMatrix& A) override {
    constexpr double efficiency = 0.7;
    require_time_for("CHOLMOD's Cholesky factorization",
                     {.flops = cost_.flops, .efficiency = efficiency, .uses_all_threads = false});
    if (factor_->xtype == CHOLMOD_PATTERN) allocate_values();
    TransposedColumns matrix(A, triangle());
    with_capped_teams([&] { cholmod_l_factorize(matrix.get(), factor_.get(), common_.get()); });
    common_.check();
    // CHOLMOD only warns of this.
    if (factor_->minor < factor_->n) reject_indefinite(static_cast<const Index*>(factor_->Perm)[factor_->minor]);
  }

  /// CHOLMOD would allocate them by itself, but not on huge pages.
  void allocate_values() {
    require_memory("the Cholesky factor", cost_.nonzeros * sizeof(double));
    if (factor_->is_super == 0) return;
    cholmod_l_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, factor_.get(), common_.get());
    common_.check();
    advise_huge_pages(factor_->x, factor_->xsize * sizeof(double));
  }

  CholmodCommon common_;
  CholmodCommon::Owned<cholmod_factor> factor_;
};

}  // namespace

SparseCholesky::SparseCholesky(std::unique_ptr<detail::SparseEngine> engine) : SparseFactorization(std::move(engine)) {}

SparseCholesky SparseCholesky::analyze(const SparseMatrix& A, const SparseFactorOptions& options) {
  return SparseCholesky(std::make_unique<CholmodEngine>(A, options));
}

SparseCholesky::SparseCholesky(const SparseMatrix& A, const SparseFactorOptions& options)
    : SparseCholesky(analyze(A, options)) {
  refactor(A);
}

}  // namespace orthant
