// A sparse matrix for `solve`.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "linear/square_matrix.hpp"
#include "linear/triangular.hpp"
#include "orthant/sparse/factorization.hpp"
#include "sparse/algebra.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant {
namespace {

/// The largest magnitude in each row of A diag(column_scale).
Vector row_maxima(const CsrView& A, ConstVectorView column_scale) {
  Vector maxima(A.rows);
  parallel_rows(A, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      A.for_row(i, [&](Index j, double value) { maxima[i] = std::max(maxima[i], std::abs(value) * column_scale[j]); });
    }
  });
  return maxima;
}

Scaling rows_then_columns(const CsrView& A) {
  Vector rows = unit_scales(row_maxima(A, Vector(A.rows, 1)));
  Vector maxima(A.rows);
  for (Index i = 0; i < A.rows; ++i) {
    A.for_row(i, [&](Index j, double value) { maxima[j] = std::max(maxima[j], std::abs(value) * rows[i]); });
  }
  return {.rows = std::move(rows), .columns = unit_scales(std::move(maxima))};
}

/// Ruiz's iteration: each sweep halves the spread of the row maxima on a logarithmic scale.
Scaling symmetric_sweeps(const CsrView& A) {
  constexpr int sweeps = 4;
  Vector scale(A.rows, 1);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    Vector maxima = row_maxima(A, scale);
    kernels::multiply(scale, maxima, maxima);
    kernels::multiply(Scaling::symmetric(std::move(maxima)).rows, scale, scale);
  }
  return {.rows = scale, .columns = scale};
}

class SparseSquare final : public SquareMatrix {
 public:
  explicit SparseSquare(const SparseMatrix& A) : A_(A) {
    require_square("A", A.rows(), A.cols());
    require_finite("A", A);
    const Vector entries = A.diagonal();
    profile_.infinity_norm = infinity_norm(A);
    profile_.band = bandwidth(A);
    profile_.symmetric = profile_.band.lower == profile_.band.upper && is_symmetric(A);
    profile_.one_norm = profile_.symmetric ? profile_.infinity_norm : one_norm(A);
    profile_.positive_diagonal = std::all_of(entries.begin(), entries.end(), [](double entry) { return entry > 0; });
  }

  [[nodiscard]] Index size() const override { return A_.rows(); }
  [[nodiscard]] const MatrixProfile& profile() const override { return profile_; }
  [[nodiscard]] Vector diagonal() const override { return A_.diagonal(); }
  [[nodiscard]] bool favours_single_precision(Index /*right_sides*/) const override { return false; }

  void subtract_product(ConstMatrixView X, MatrixView R) const override {
    for (Index j = 0; j < X.cols(); ++j) residual(A_, X.column(j), R.column(j), R.column(j));
  }

  [[nodiscard]] Vector magnitude_product(ConstVectorView x) const override {
    const CsrView A(A_);
    Vector y(size());
    for (Index i = 0; i < A.rows; ++i) A.for_row(i, [&](Index j, double value) { y[i] += std::abs(value) * x[j]; });
    return y;
  }

  [[nodiscard]] Equilibrated factorize(Attempt attempt, const SolveOptions& options) const override {
    const SparseFactorOptions general{.ordering = options.ordering};
    const SparseFactorOptions symmetric{.ordering = options.ordering,
                                        .triangle = profile_.symmetric ? std::optional(Triangle::lower) : std::nullopt};
    switch (attempt.method) {
      case SolveMethod::triangular: {
        const Triangle triangle = profile_.band.upper == 0 ? Triangle::lower : Triangle::upper;
        return {Scaling::none(size()), triangular_factorization(A_, triangle, profile_.one_norm)};
      }
      case SolveMethod::cholesky: return factorize_scaled<SparseCholesky>(symmetric_sweeps(A_), symmetric);
      case SolveMethod::lu: return factorize_scaled<SparseLu>(rows_then_columns(A_), general);
      default: fail(ErrorCode::unsupported, "this method takes a dense matrix");
    }
  }

 private:
  template <class Factor, class Options>
  [[nodiscard]] Equilibrated factorize_scaled(Scaling scaling, const Options& options) const {
    auto factor = std::make_unique<Factor>(scaled(A_, scaling.rows, scaling.columns), options);
    std::string ordering = factor->cost().ordering;
    return {std::move(scaling), std::move(factor), std::move(ordering)};
  }

  const SparseMatrix& A_;
  MatrixProfile profile_;
};

}  // namespace

std::unique_ptr<SquareMatrix> inspect(const SparseMatrix& A) { return std::make_unique<SparseSquare>(A); }

}  // namespace orthant
