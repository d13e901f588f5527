// Sparse QR as a factorization.
#include "orthant/sparse/qr.hpp"

#include "core/checks.hpp"
#include "dense/entries.hpp"
#include "sparse/engine.hpp"
#include "sparse/spqr.hpp"

namespace orthant {
namespace {

class QrEngine final : public detail::SparseEngine {
 public:
  QrEngine(const SparseMatrix& A, const SparseFactorOptions& options)
      : SparseEngine(A, options, Shape::tall), plan_(plan_qr(A, options)) {
    cost_ = plan_.cost;
  }

  /// B has a row for each row of A. The shorter of right-hand side and solution sits at its top, above zeros.
  void solve(MatrixView B, Transpose transpose) const override {
    if (size() == 0) return;
    for (Index j = 0; j < B.cols(); ++j) {
      const VectorView top = B.column(j).segment(0, size());
      if (transpose == Transpose::no) {
        factors_->apply_q(B.column(j), Transpose::yes);
        factors_->solve(Vector(top), top);
      } else {
        factors_->solve_transposed(Vector(top), top);
        factors_->apply_q(B.column(j), Transpose::no);
      }
    }
  }

  [[nodiscard]] LogDeterminant<double> log_determinant() const override { return factors_->log_determinant(); }

  void apply_q(MatrixView B, Transpose transpose) const {
    for (Index j = 0; size() > 0 && j < B.cols(); ++j) factors_->apply_q(B.column(j), transpose);
  }

 private:
  void factorize(const SparseMatrix& A) override {
    factors_.reset();
    factors_ = std::make_unique<QrFactors>(A, plan_);
    if (factors_->rank() < size())
      reject_singular(fmt::format("only {} of its {} columns are independent", factors_->rank(), size()));
  }

  QrPlan plan_;
  std::unique_ptr<QrFactors> factors_;
};

}  // namespace

SparseQr::SparseQr(std::unique_ptr<detail::SparseEngine> engine) : SparseFactorization(std::move(engine)) {}

SparseQr SparseQr::analyze(const SparseMatrix& A, const SparseFactorOptions& options) {
  return SparseQr(std::make_unique<QrEngine>(A, options));
}

SparseQr::SparseQr(const SparseMatrix& A, const SparseFactorOptions& options) : SparseQr(analyze(A, options)) {
  refactor(A);
}

void SparseQr::apply_q(MatrixView B, Transpose transpose) const {
  require_match("B", B.rows(), "rows", "Q", factorized().rows(), "columns");
  static_cast<const QrEngine&>(factorized()).apply_q(B, transpose);
}

Matrix SparseQr::solve_least_squares(ConstMatrixView B, Transpose transpose) const {
  const detail::SparseEngine& qr = factorized();
  return solve_with_padding<double>(qr.rows(), qr.size(), B, transpose,
                                    [&](MatrixView padded) { qr.solve(padded, transpose); });
}

Vector SparseQr::solve_least_squares(ConstVectorView b, Transpose transpose) const {
  return Vector(solve_least_squares(as_column(b), transpose).values());
}

}  // namespace orthant
