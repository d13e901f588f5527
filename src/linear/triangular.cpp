#include "linear/triangular.hpp"

#include <functional>

#include "core/checks.hpp"
#include "core/determinant.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "dense/thin_product.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

class Substitution final : public Factorization {
 public:
  using Solver = std::function<void(ConstVectorView diagonal, MatrixView B, Transpose transpose)>;

  Substitution(Vector diagonal, double norm, Solver solver)
      : diagonal_(std::move(diagonal)), norm_(norm), solver_(std::move(solver)) {
    for (Index i = 0; i < diagonal_.size(); ++i) {
      if (diagonal_[i] == 0) reject_singular(fmt::format("it is triangular and A({0}, {0}) is zero", i));
    }
  }

  [[nodiscard]] Index size() const override { return diagonal_.size(); }
  [[nodiscard]] double matrix_norm() const override { return norm_; }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    LogDeterminant<double> determinant;
    for (const double pivot : diagonal_) multiply_by(determinant, pivot);
    return determinant;
  }

 private:
  void apply_inverse(MatrixView B, Transpose transpose) const override { solver_(diagonal_, B, transpose); }

  Vector diagonal_;
  double norm_;
  Solver solver_;
};

void substitute(const CsrView& A, ConstVectorView diagonal, Triangle triangle, Transpose transpose, VectorView x) {
  const bool forward = (triangle == Triangle::lower) == (transpose == Transpose::no);
  for (Index step = 0; step < A.rows; ++step) {
    const Index i = forward ? step : A.rows - 1 - step;
    const auto for_off_diagonal = [&](const auto& visit) {
      A.for_row(i, [&](Index j, double value) {
        if (triangle == Triangle::lower ? j < i : j > i) visit(j, value);
      });
    };
    if (transpose == Transpose::no) for_off_diagonal([&](Index j, double value) { x[i] -= value * x[j]; });
    x[i] /= diagonal[i];
    if (transpose != Transpose::no) for_off_diagonal([&](Index j, double value) { x[j] -= value * x[i]; });
  }
}

}  // namespace

std::unique_ptr<Factorization> diagonal_factorization(Vector diagonal) {
  require_finite("diagonal", diagonal);
  const double norm = kernels::norm_inf(diagonal);
  const auto divide = [](ConstVectorView pivots, MatrixView B, Transpose /*same either way*/) {
    for (Index j = 0; j < B.cols(); ++j) {
      for (Index i = 0; i < B.rows(); ++i) B(i, j) /= pivots[i];
    }
  };
  return std::make_unique<Substitution>(std::move(diagonal), norm, divide);
}

std::unique_ptr<Factorization> triangular_factorization(ConstMatrixView A, Triangle triangle, double norm) {
  const auto solver = [A, triangle](ConstVectorView /*diagonal*/, MatrixView B, Transpose transpose) {
    solve_triangular(A, B, triangle, transpose);
  };
  return std::make_unique<Substitution>(diagonal_of(A), norm, solver);
}

std::unique_ptr<Factorization> triangular_factorization(const SparseMatrix& A, Triangle triangle, double norm) {
  const auto solver = [view = CsrView(A), triangle](ConstVectorView diagonal, MatrixView B, Transpose transpose) {
    for (Index j = 0; j < B.cols(); ++j) substitute(view, diagonal, triangle, transpose, B.column(j));
  };
  return std::make_unique<Substitution>(A.diagonal(), norm, solver);
}

}  // namespace orthant
