#include "orthant/linear/toeplitz.hpp"

#include "core/checks.hpp"
#include "core/determinant.hpp"
#include "core/parallel.hpp"
#include "core/simd.hpp"
#include "linear/implicit.hpp"
#include "orthant/dense/lu.hpp"

namespace orthant {
namespace {

Vector reversed(ConstVectorView x) {
  Vector y(x);
  std::reverse(y.begin(), y.end());
  return y;
}

/// Levinson's recursion grows the first and last columns of the inverse of each leading block, and with them the
/// solution. Nothing is kept, so each solve runs it again.
class Levinson final : public Factorization {
 public:
  Levinson(const ToeplitzMatrix& A, double norm)
      : by_columns_(A.diagonals()), by_rows_(reversed(A.diagonals())), norm_(norm) {}

  [[nodiscard]] Index size() const override { return (by_rows_.size() + 1) / 2; }
  [[nodiscard]] double matrix_norm() const override { return norm_; }
  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    LogDeterminant<double> determinant;
    recur(by_rows_, MatrixView(nullptr, size(), 0), [&](double pivot) { multiply_by(determinant, pivot); });
    return determinant;
  }

 private:
  void apply_inverse(MatrixView B, Transpose transpose) const override {
    recur(transpose == Transpose::no ? by_rows_ : by_columns_, B, [](double /*pivot*/) {});
  }

  /// Row i of the matrix is rows[n - 1 - i], rows[n - i], ...
  void recur(const Vector& rows, MatrixView B, const auto& see_pivot) const {
    const Index n = size();
    const double* corner = &rows[n - 1];
    // Scaled so that first[0] and last's final entry are 1. `last` grows towards the front of its array.
    Vector first(n);
    Vector last(n);
    Vector old_first(n);
    first[0] = last[n - 1] = 1;
    double pivot = *corner;
    for (Index k = 0; k < n; ++k) {
      const double* row = corner - k;
      double* grown = &last[n - 1 - k];
      if (k > 0) {
        const double first_excess = simd::dot(row, first.data(), k) / pivot;
        const double last_excess = simd::dot(corner + 1, grown + 1, k) / pivot;
        std::copy_n(first.data(), k, old_first.data());
        simd::axpby(-first_excess, grown, 1, first.data(), k + 1);
        simd::axpby(-last_excess, old_first.data(), 1, grown, k);
        pivot *= 1 - first_excess * last_excess;
      }
      if (pivot == 0 || !std::isfinite(pivot))
        fail(ErrorCode::singular, "the leading block of order {} is singular", k + 1);
      see_pivot(pivot);
      for (Index j = 0; j < B.cols(); ++j) {
        const double missing = std::exchange(B(k, j), 0) - simd::dot(row, &B(0, j), k);
        simd::axpby(missing / pivot, grown, 1, &B(0, j), k + 1);
      }
    }
  }

  Vector by_columns_;
  Vector by_rows_;
  double norm_;
};

}  // namespace

ToeplitzMatrix::ToeplitzMatrix(ConstVectorView first_column, ConstVectorView first_row) {
  require_match("first_row", first_row.size(), "entries", "first_column", first_column.size(), "entries");
  require_finite("first_column", first_column);
  require_finite("first_row", first_row);
  if (first_column.empty()) return;
  if (first_column[0] != first_row[0]) {
    fail(ErrorCode::invalid_argument, "first_column starts with {} and first_row with {}, but that is one entry",
         first_column[0], first_row[0]);
  }
  diagonals_ = Vector(2 * first_row.size() - 1);
  std::copy(first_column.begin(), first_column.end(),
            std::reverse_copy(first_row.begin() + 1, first_row.end(), diagonals_.begin()));
}

Matrix ToeplitzMatrix::to_dense() const {
  auto A = Matrix::uninitialized(size(), size());
  for (Index j = 0; j < size(); ++j) std::copy_n(&diagonals_[size() - 1 - j], size(), &A(0, j));
  return A;
}

LinearOperator as_operator(const ToeplitzMatrix& A) {
  const auto by_rows = [](Vector rows) {
    return [rows = std::move(rows)](ConstVectorView x, VectorView y) {
      const Index n = x.size();
      parallel_for(n, n, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) y[i] = simd::dot(&rows[n - 1 - i], x.data(), n);
      });
    };
  };
  return {A.size(), A.size(), by_rows(reversed(A.diagonals())), by_rows(Vector(A.diagonals()))};
}

Solution solve(const ToeplitzMatrix& A, ConstVectorView b, const SolveOptions& options) {
  return solve_structured(as_operator(A), b, options,
                          {{"levinson", [&](double norm) { return std::make_unique<Levinson>(A, norm); }},
                           {"lu", [&](double /*norm*/) { return std::make_unique<DenseLu<double>>(A.to_dense()); }}});
}

}  // namespace orthant
