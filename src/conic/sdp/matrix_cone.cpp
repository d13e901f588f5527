// A semidefinite block. S, R and dS have entries only where some F has, and products with them use that if it is rare.
#include "conic/sdp/schur_columns.hpp"
#include "conic/sdp/step_bound.hpp"
#include "core/kernels.hpp"
#include "core/simd.hpp"
#include "dense/cblas.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "sparse/csr.hpp"

namespace orthant::sdp {
namespace {

/// The positions that any F or the identity uses; nothing if they are too many to pay.
SparseMatrix sparse_pattern(const BlockData& data) {
  const Index n = data.order;
  BasicMatrix<bool> is_used(n, n);
  for (const auto* terms : {&data.terms, &data.constant}) {
    for (const Term& term : *terms) is_used(term.row, term.column) = is_used(term.column, term.row) = true;
  }
  const Index used = std::count(is_used.values().begin(), is_used.values().end(), true);
  if (10 * (used + n) > n * n) return {};
  return SparseMatrix(build_by_rows(n, n, n, [&](Index q, const auto& emit) {
    for (Index p = 0; p < n; ++p) {
      if (is_used(p, q) || p == q) emit(p, 0.0);
    }
  }));
}

void add_terms(std::span<const Term> terms, double weight, Matrix& to) {
  for (const auto [p, q, half] : terms) {
    to(p, q) += weight * half;
    to(q, p) += weight * half;
  }
}

class MatrixCone final : public Cone {
 public:
  MatrixCone(const BlockData& data, double slack, double dual)
      : Cone(data), n_(data.order), pattern_(sparse_pattern(data)), schur_(data), primal_(n_, slack), dual_(n_, dual) {
    for (Matrix* matrix : {&inverse_, &residual_, &fixed_part_, &left_, &product_}) *matrix = Matrix(n_, n_);
    for (Index p = 0; p < n_; ++p) inverse_(p, p) = 1 / slack;
  }

  BlockSummary evaluate(ConstVectorView x) override {
    for_pattern([&](Index k) { residual_.data()[k] = 0; });
    add_combination(x, residual_);
    add_terms(data_.constant, -1, residual_);
    BlockSummary summary{.dual_objective = trace_with(data_.constant, dual_.point.data(), n_)};
    for_pattern([&](Index k) {
      const double slack = primal_.point.data()[k];
      const double residual = residual_.data()[k] -= slack;
      summary.squared_residual += residual * residual;
      summary.complementarity += slack * dual_.point.data()[k];
      summary.squared_slack += slack * slack;
    });
    has_residual_ = summary.squared_residual > 1e-28 * summary.squared_slack;
    return summary;
  }

  [[nodiscard]] double worst_residual(ConstVectorView rows) override {
    double* weights = left_.data();
    for (Index p = 0; p < n_; ++p) weights[p] = 1 / std::sqrt(rows[p] + primal_.point(p, p));
    double worst = 0;
    const CsrView pattern(pattern_);
    for (Index q = 0; q < n_; ++q) {
      const auto visit = [&](Index p, double /*unused*/) {
        worst = std::max(worst, std::abs(residual_(p, q)) * weights[p] * weights[q]);
      };
      if (is_sparse()) pattern.for_row(q, visit);
      for (Index p = q; p < n_ && !is_sparse(); ++p) visit(p, 0);
    }
    // A residual that is rounding beside all of S may still matter in a small row.
    has_residual_ = has_residual_ || worst > 1e-10;
    return worst;
  }

  [[nodiscard]] const Matrix& dual() const override { return dual_.point; }

  void add_traces(Operand operand, VectorView traces) const override {
    const Matrix& G = operand == Operand::dual ? dual_.point : (operand == Operand::dual_step ? dual_.step : product_);
    for (const Piece& piece : data_.pieces) traces[piece.variable] += trace_with(data_.terms_of(piece), G.data(), n_);
  }

  void add_schur_column(std::size_t piece, double* column, SchurScratch& scratch) const override {
    schur_.add(piece, inverse_, dual_.point, column, scratch);
  }
  [[nodiscard]] double schur_work() const override { return schur_.work(); }

  void form_right_side(std::optional<double> target) override {
    has_second_order_ = target.has_value();
    if (has_second_order_) multiply_by_pattern(dual_.step, primal_.step, nullptr, fixed_part_);
    if (has_residual_) multiply_by_pattern(dual_.point, residual_, has_second_order_ ? &fixed_part_ : nullptr, left_);
    const bool is_zero = !has_residual_ && !has_second_order_;
    if (!is_zero) multiply_on_pattern(has_residual_ ? left_ : fixed_part_);
    for_pattern([&, mu = target.value_or(0)](Index k) {
      product_.data()[k] = is_zero ? 0 : mu * inverse_.data()[k] - product_.data()[k];
    });
  }

  void find_steps(ConstVectorView dx, double target) override {
    for_pattern([&](Index k) { primal_.step.data()[k] = has_residual_ ? residual_.data()[k] : 0; });
    add_combination(dx, primal_.step);
    multiply_by_pattern(dual_.point, primal_.step, has_second_order_ ? &fixed_part_ : nullptr, left_);
    multiply(left_, inverse_, 0, product_);
    set_dual_step([&](Index p, Index q) { return target * inverse_(p, q) - dual_.point(p, q); });
  }

  void amend_steps(ConstVectorView addition) override {
    for_pattern([&](Index k) { product_.data()[k] = 0; });
    add_combination(addition, product_);
    for_pattern([&](Index k) { primal_.step.data()[k] += product_.data()[k]; });
    multiply_by_pattern(dual_.point, product_, nullptr, left_);
    multiply(left_, inverse_, 0, product_);
    set_dual_step([&](Index p, Index q) { return dual_.step(p, q); });
  }

  [[nodiscard]] double reach(Space space, double enough) override {
    Side& side = side_of(space);
    const bool is_sparse_step = space == Space::primal && is_sparse();
    const VectorView entries = pattern_.values();
    if (is_sparse_step) for_pattern([&, next = Index{0}](Index k) mutable { entries[next++] = side.step.data()[k]; });
    const auto times_step = [&](const double* v, double* w) {
      if (is_sparse_step) return pattern_.apply({v, n_}, {w, n_});
      cblas_dsymv(CblasColMajor, CblasLower, order(), 1, side.step.data(), order(), v, 1, 0, w, 1);
    };
    return side.bound(side.factor, times_step, enough);
  }

  [[nodiscard]] double complementarity_after(double primal_length, double dual_length) const override {
    double sum = 0;
    for_pattern([&](Index k) {
      sum += (primal_.point.data()[k] + primal_length * primal_.step.data()[k]) *
             (dual_.point.data()[k] + dual_length * dual_.step.data()[k]);
    });
    return sum;
  }

  [[nodiscard]] bool try_step(Space space, double length) override {
    Side& side = side_of(space);
    for (Index q = 0; q < n_; ++q) {
      std::copy_n(&side.point(q, q), n_ - q, &side.factor(q, q));
      simd::axpby(length, &side.step(q, q), 1, &side.factor(q, q), n_ - q);
    }
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', order(), side.factor.data(), order()) == 0 &&
           std::isfinite(side.factor(n_ - 1, n_ - 1));
  }

  void move(Space space, double length) override {
    Side& side = side_of(space);
    kernels::axpy(length, side.step.values(), side.point.values());
    if (space == Space::dual) return;
    for (Index q = 0; q < n_; ++q) std::copy_n(&side.factor(q, q), n_ - q, &inverse_(q, q));
    LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', order(), inverse_.data(), order());
    mirror(inverse_, Triangle::lower);
  }

 private:
  /// S or Y.
  struct Side {
    Matrix point;
    Matrix step;
    Matrix factor;
    StepBound bound;

    Side(Index n, double start) : point(n, n), step(n, n), factor(n, n), bound(n) {
      for (Index p = 0; p < n; ++p) {
        point(p, p) = start;
        factor(p, p) = std::sqrt(start);
      }
    }
  };

  Side& side_of(Space space) { return space == Space::primal ? primal_ : dual_; }
  [[nodiscard]] int order() const { return static_cast<int>(n_); }
  [[nodiscard]] bool is_sparse() const { return pattern_.rows() > 0; }

  /// Calls visit(position in a dense matrix).
  void for_pattern(auto visit) const {
    for (Index k = 0, count = is_sparse() ? 0 : n_ * n_; k < count; ++k) visit(k);
    const CsrView pattern(pattern_);
    for (Index q = 0; q < pattern.rows; ++q) pattern.for_row(q, [&](Index p, double /*unused*/) { visit(p + q * n_); });
  }

  void add_combination(ConstVectorView x, Matrix& to) const {
    for (const Piece& piece : data_.pieces) add_terms(data_.terms_of(piece), x[piece.variable], to);
  }

  /// C = A B + kept C
  void multiply(const Matrix& A, const Matrix& B, double kept, Matrix& C) const {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order(), order(), order(), 1, A.data(), order(), B.data(),
                order(), kept, C.data(), order());
  }

  /// C = A B + addend, where B is on the pattern.
  void multiply_by_pattern(const Matrix& A, const Matrix& B, const Matrix* addend, Matrix& C) const {
    if (!is_sparse()) {
      if (addend != nullptr) kernels::copy(addend->values(), C.values());
      multiply(A, B, addend != nullptr ? 1 : 0, C);
      return;
    }
    const CsrView pattern(pattern_);
    parallel_for(n_, n_ * mean_row_length(pattern) / 4, [&](Index begin, Index end) {
      for (Index q = begin; q < end; ++q) {
        addend != nullptr ? std::copy_n(&(*addend)(0, q), n_, &C(0, q)) : std::fill_n(&C(0, q), n_, 0.0);
        pattern.for_row(q, [&](Index p, double /*unused*/) { simd::axpby(B(p, q), &A(0, p), 1, &C(0, q), n_); });
      }
    });
  }

  /// Sets `product_` to A S^-1, at least on the pattern.
  void multiply_on_pattern(const Matrix& A) {
    if (!is_sparse()) {
      multiply(A, inverse_, 0, product_);
      return;
    }
    // The dual step has done its work as the predictor's, and can hold the rows of A.
    transpose_entries(A, dual_.step);
    const CsrView pattern(pattern_);
    parallel_for(n_, n_ * mean_row_length(pattern) / 4, [&](Index begin, Index end) {
      for (Index q = begin; q < end; ++q) {
        pattern.for_row(
            q, [&](Index p, double /*unused*/) { product_(p, q) = simd::dot(&dual_.step(0, p), &inverse_(0, q), n_); });
      }
    });
  }

  /// dY = rest - sym(product_), in tiles that keep the transposed accesses in cache.
  void set_dual_step(const auto& rest) {
    constexpr Index tile = 32;
    parallel_tasks((n_ + tile - 1) / tile, parts_for(n_, n_), [&](Index task, int /*worker*/) {
      const Index first = task * tile;
      for (Index top = first; top < n_; top += tile) {
        for (Index q = first; q < std::min(first + tile, n_); ++q) {
          for (Index p = std::max(top, q); p < std::min(top + tile, n_); ++p)
            dual_.step(q, p) = dual_.step(p, q) = rest(p, q) - (product_(p, q) + product_(q, p)) / 2;
        }
      }
    });
  }

  Index n_;
  SparseMatrix pattern_;
  SchurColumns schur_;
  Side primal_;
  Side dual_;
  Matrix inverse_;     // of S
  Matrix residual_;    // R
  Matrix fixed_part_;  // dY' dS'
  Matrix left_;
  Matrix product_;
  bool has_residual_ = true;
  bool has_second_order_ = false;
};

}  // namespace

std::unique_ptr<Cone> make_matrix_cone(const BlockData& data, double slack, double dual) {
  return std::make_unique<MatrixCone>(data, slack, dual);
}

}  // namespace orthant::sdp
