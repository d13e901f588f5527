#include "orthant/linear/block.hpp"

#include "core/checks.hpp"
#include "core/determinant.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "dense/thin_product.hpp"
#include "linear/implicit.hpp"
#include "linear/triangular.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/sparse/factorization.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

void require_border(Index size, ConstMatrixView B, ConstMatrixView C) {
  require_match("B", B.rows(), "rows", "A", size, "rows");
  require_match("C", C.cols(), "columns", "A", size, "columns");
  require_match("C", C.rows(), "rows", "B", B.cols(), "columns");
  require_finite("B", B);
  require_finite("C", C);
}

Matrix solve_border(const Factorization& A, ConstMatrixView B, ConstMatrixView C) {
  require_border(A.size(), B, C);
  Matrix solved = copy_of(B);
  A.solve_in_place(solved);
  if (find_non_finite(solved.values()) >= 0) reject_overflow();
  return solved;
}

/// D + sign C X
Matrix plus_product(ConstMatrixView D, double sign, ConstMatrixView C, ConstMatrixView X) {
  require_square("D", D.rows(), D.cols());
  require_match("D", D.rows(), "rows", "C", C.rows(), "rows");
  require_finite("D", D);
  Matrix sum = copy_of(D);
  blas::gemm(sign, C, X, 1.0, sum);
  return sum;
}

/// The leading block of the inverse of [diag B; C -I], which is the inverse of diag + B C. Pivoting makes it stable.
class Bordered final : public Factorization {
 public:
  Bordered(const DiagonalPlusLowRank& A, double norm) : size_(A.diagonal.size()), lu_(assemble(A)), norm_(norm) {}

  [[nodiscard]] Index size() const override { return size_; }
  [[nodiscard]] double matrix_norm() const override { return norm_; }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    return lu_.log_determinant() * LogDeterminant<double>{.sign = (lu_.size() - size_) % 2 == 0 ? 1.0 : -1.0};
  }

 private:
  static SparseMatrix assemble(const DiagonalPlusLowRank& A) {
    const Index n = A.diagonal.size();
    const Index k = A.B.cols();
    return SparseMatrix(build_by_rows(n + k, n + k, k, [&](Index i, const auto& emit) {
      for (Index j = 0; i >= n && j < n; ++j) emit(j, A.C(i - n, j));
      emit(i, i < n ? A.diagonal[i] : -1);
      for (Index j = 0; i < n && j < k; ++j) emit(n + j, A.B(i, j));
    }));
  }

  void apply_inverse(MatrixView X, Transpose transpose) const override {
    Matrix padded(lu_.size(), X.cols());
    copy_entries(X, padded.block(0, 0, size_, X.cols()));
    lu_.solve_in_place(padded, transpose);
    copy_entries(padded.block(0, 0, size_, X.cols()), X);
  }

  Index size_;
  SparseLu lu_;
  double norm_;
};

}  // namespace

BlockElimination::BlockElimination(const Factorization& A, ConstMatrixView B, ConstMatrixView C, ConstMatrixView D)
    : leading_(&A),
      solved_(solve_border(A, B, C)),
      C_(copy_of(C)),
      schur_(plus_product(D, -1, C, solved_)),
      schur_factor_(schur_),
      norm_(std::max(A.matrix_norm() + checked_one_norm("C", C), checked_one_norm("B", B) + checked_one_norm("D", D))) {
}

// [A B; C D] = [A 0; C S] [I A^-1 B; 0 I]
void BlockElimination::apply_inverse(MatrixView X, Transpose transpose) const {
  const MatrixView top = X.block(0, 0, solved_.rows(), X.cols());
  const MatrixView bottom = X.block(solved_.rows(), 0, schur_.rows(), X.cols());
  const bool plain = transpose == Transpose::no;
  if (plain) leading_->solve_in_place(top);
  subtract_product(plain ? C_ : solved_, top, bottom, transpose);
  schur_factor_.solve_in_place(bottom, transpose);
  subtract_product(plain ? solved_ : C_, bottom, top, transpose);
  if (!plain) leading_->solve_in_place(top, transpose);
}

LogDeterminant<double> BlockElimination::log_determinant() const {
  return leading_->log_determinant() * schur_factor_.log_determinant();
}

LowRankUpdate::LowRankUpdate(std::shared_ptr<const Factorization> A, ConstMatrixView B, ConstMatrixView C)
    : base_(std::move(A)),
      solved_(solve_border(*base_, B, C)),
      C_(copy_of(C)),
      capacitance_(plus_product(Matrix::identity(B.cols()), 1, C, solved_)),
      norm_(base_->matrix_norm() + checked_one_norm("B", B) * checked_one_norm("C", C)) {}

LowRankUpdate::LowRankUpdate(const Factorization& A, ConstMatrixView B, ConstMatrixView C)
    : LowRankUpdate(std::shared_ptr<const Factorization>(std::shared_ptr<void>(), &A), B, C) {}

LowRankUpdate::LowRankUpdate(ConstVectorView diagonal, ConstMatrixView B, ConstMatrixView C)
    : LowRankUpdate(diagonal_factorization(Vector(diagonal)), B, C) {}

// (A + B C)^-1 = (I - A^-1 B (I + C A^-1 B)^-1 C) A^-1
void LowRankUpdate::apply_inverse(MatrixView X, Transpose transpose) const {
  const bool plain = transpose == Transpose::no;
  if (plain) base_->solve_in_place(X);
  Matrix small(C_.rows(), X.cols());
  subtract_product(plain ? C_ : solved_, X, small, transpose);
  kernels::scale(-1, small.values());
  capacitance_.solve_in_place(small, transpose);
  subtract_product(plain ? solved_ : C_, small, X, transpose);
  if (!plain) base_->solve_in_place(X, transpose);
}

LogDeterminant<double> LowRankUpdate::log_determinant() const {
  return base_->log_determinant() * capacitance_.log_determinant();
}

LinearOperator as_operator(const DiagonalPlusLowRank& A) {
  require_border(A.diagonal.size(), A.B, A.C);
  require_finite("diagonal", A.diagonal);
  const auto multiplier = [A](Transpose transpose) {
    return [A, transpose](ConstVectorView x, VectorView y) {
      const bool plain = transpose == Transpose::no;
      kernels::multiply(A.diagonal, x, y);
      blas::gemv(1.0, plain ? A.B : A.C, product(plain ? A.C : A.B, x, transpose), 1.0, y, transpose);
    };
  };
  return {A.diagonal.size(), A.diagonal.size(), multiplier(Transpose::no), multiplier(Transpose::yes)};
}

Solution solve(const DiagonalPlusLowRank& A, ConstVectorView b, const SolveOptions& options) {
  return solve_structured(
      as_operator(A), b, options,
      {{"inversion_lemma", [&](double /*norm*/) { return std::make_unique<LowRankUpdate>(A.diagonal, A.B, A.C); }},
       {"lu", [&](double norm) { return std::make_unique<Bordered>(A, norm); }}});
}

}  // namespace orthant
