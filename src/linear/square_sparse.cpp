// A sparse matrix for `solve`.
#include "core/checks.hpp"

#include "linear/square_matrix.hpp"
#include "linear/triangular.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "orthant/sparse/qr.hpp"
#include "sparse/algebra.hpp"
#include "sparse/matrix_vector.hpp"
#include "sparse/scaling.hpp"

namespace orthant {
namespace {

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

  [[nodiscard]] BandedMatrix as_banded() const override { return BandedMatrix(A_); }

  // The band is narrow, and at least half full.
  [[nodiscard]] bool favours_band() const override {
    const Index off_diagonals = profile_.band.lower + profile_.band.upper;
    return 4 * off_diagonals <= size() && (off_diagonals + 1) * size() <= 2 * A_.nonzeros();
  }

  [[nodiscard]] Equilibrated factorize(SolveMethod method, bool /*single_precision*/,
                                       const SolveOptions& options) const override {
    if (method == SolveMethod::triangular) {
      const Triangle triangle = profile_.band.upper == 0 ? Triangle::lower : Triangle::upper;
      return {Scaling::none(size()), triangular_factorization(A_, triangle, profile_.one_norm)};
    }
    const bool symmetric = method == SolveMethod::cholesky || method == SolveMethod::ldlt;
    Scaling scaling{.rows = symmetric ? symmetric_scale(A_) : unit_scales(row_maxima(A_)), .columns = {}};
    scaling.columns = symmetric ? scaling.rows : unit_scales(column_maxima(A_, scaling.rows));
    std::unique_ptr<SparseFactorization> factor =
        factorize_scaled(scaled(A_, scaling.rows, scaling.columns), method, options);
    std::string ordering = factor->cost().ordering;
    return {std::move(scaling), std::move(factor), std::move(ordering)};
  }

 private:
  [[nodiscard]] std::unique_ptr<SparseFactorization> factorize_scaled(const SparseMatrix& A, SolveMethod method,
                                                                      const SolveOptions& options) const {
    if (method == SolveMethod::lu)
      return std::make_unique<SparseLu>(A, SparseFactorOptions{.ordering = options.ordering});
    if (method == SolveMethod::qr)
      return std::make_unique<SparseQr>(A, SparseFactorOptions{.ordering = options.ordering});
    // Orthant's own Cholesky without square roots is faster than CHOLMOD's. The turn to LU is left to the caller.
    return std::make_unique<SparseLdlt>(
        A, SparseLdltOptions{
               .ordering = options.ordering,
               .triangle = profile_.symmetric ? std::optional(Triangle::lower) : std::nullopt,
               .kind = method == SolveMethod::cholesky ? SymmetricKind::positive_definite : SymmetricKind::automatic,
               .max_refinements = 0});
  }

  const SparseMatrix& A_;
  MatrixProfile profile_;
};

}  // namespace

std::unique_ptr<SquareMatrix> inspect(const SparseMatrix& A) { return std::make_unique<SparseSquare>(A); }

}  // namespace orthant
