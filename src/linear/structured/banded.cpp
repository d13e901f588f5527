#include "orthant/linear/banded.hpp"

#include "core/determinant.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "sparse/csr.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

Matrix band_storage(Index size, Bandwidth band) {
  require_sparse_shape(size, size);
  if (std::min(band.lower, band.upper) < 0 || std::max(band.lower, band.upper) > max_sparse_dimension) {
    fail(ErrorCode::invalid_argument, "a band cannot have {} lower and {} upper diagonals", band.lower, band.upper);
  }
  return Matrix(band.lower + band.upper + 1, size);
}

/// The corners of the storage lie outside the matrix, and may hold anything.
void for_band(const BandedMatrix& A, Index j, const auto& visit) {
  const ConstMatrixView diagonals = A.diagonals();
  for (Index i = std::max<Index>(j - A.upper(), 0); i <= std::min(j + A.lower(), A.size() - 1); ++i)
    visit(i, diagonals(A.upper() + i - j, j));
}

double checked_one_norm(const BandedMatrix& A) {
  double norm = 0;
  for (Index j = 0; j < A.size(); ++j) {
    double sum = 0;
    for_band(A, j, [&](Index /*i*/, double value) { sum += std::abs(value); });
    norm = max_or_nan(norm, sum);
  }
  if (!std::isfinite(norm)) require_finite("A", A.to_sparse());
  return norm;
}

}  // namespace

BandedMatrix::BandedMatrix(Index size, Index lower, Index upper)
    : diagonals_(band_storage(size, {lower, upper})), upper_(upper) {}

BandedMatrix::BandedMatrix(ConstMatrixView diagonals, Index upper) : diagonals_(copy_of(diagonals)), upper_(upper) {
  require_sparse_shape(size(), size());
  if (upper < 0 || upper >= diagonals.rows()) {
    fail(ErrorCode::invalid_argument, "upper is {}, but must be from 0 to {}, below the number of diagonals", upper,
         diagonals.rows() - 1);
  }
}

BandedMatrix::BandedMatrix(const SparseMatrix& A) : upper_(0) {
  require_square("A", A.rows(), A.cols());
  const Bandwidth band = bandwidth(A);
  diagonals_ = band_storage(A.rows(), band);
  upper_ = band.upper;
  const CsrView view(A);
  parallel_rows(view, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      view.for_row(i, [&](Index j, double value) {
        if (value != 0) diagonals_(upper_ + i - j, j) = value;
      });
    }
  });
}

double BandedMatrix::operator()(Index i, Index j) const {
  detail::check_range("rows", i, 1, size());
  detail::check_range("columns", j, 1, size());
  return i - j <= lower() && j - i <= upper_ ? diagonals_(upper_ + i - j, j) : 0;
}

void BandedMatrix::set(Index i, Index j, double value) {
  if (std::min(i, j) < 0 || std::max(i, j) >= size() || i - j > lower() || j - i > upper_) {
    fail(ErrorCode::invalid_argument, "({}, {}) is outside the band of order {} with {} lower and {} upper diagonals",
         i, j, size(), lower(), upper_);
  }
  diagonals_(upper_ + i - j, j) = value;
}

SparseMatrix BandedMatrix::to_sparse() const {
  return SparseMatrix(build_by_rows(size(), size(), diagonals_.rows(), [&](Index i, const auto& emit) {
    for (Index j = std::max<Index>(i - lower(), 0); j <= std::min(i + upper_, size() - 1); ++j)
      emit(j, diagonals_(upper_ + i - j, j));
  }));
}

// Pivoting widens U by the lower bandwidth.
BandedLu::BandedLu(const BandedMatrix& A)
    : factors_(2 * A.lower() + A.upper() + 1, A.size()),
      pivots_(A.size()),
      lower_(A.lower()),
      norm_(checked_one_norm(A)) {
  const int n = blas_int(size());
  if (n == 0) return;
  for (Index j = 0; j < n; ++j)
    for_band(A, j, [&](Index i, double value) { factors_(lower_ + A.upper() + i - j, j) = value; });
  require_dense_time("the banded LU factorization", 2 * flops(n, lower_, lower_ + A.upper()), panel_speed);
  const BlasScope scope(flops(lower_, A.upper(), 8));
  const int zero_pivot =
      lapack::checked(LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, blas_int(lower_), blas_int(A.upper()),
                                          factors_.data(), blas_int(factors_.rows()), pivots_.data()));
  if (zero_pivot > 0) reject_singular(fmt::format("column {} depends on those before it", zero_pivot - 1));
  if (find_non_finite(factors_.values()) >= 0) reject_overflow();
}

// LAPACK would call BLAS once for each column, which costs more than a narrow band's arithmetic.
void BandedLu::apply_inverse(MatrixView B, Transpose transpose) const {
  const Index n = size();
  const Index reach = factors_.rows() - 1 - lower_;
  for (Index k = 0; k < B.cols(); ++k) {
    double* x = &B(0, k);
    for (Index j = 0; j < n; ++j) {
      const double* pivot = &factors_(reach, j);
      if (transpose == Transpose::no) {
        std::swap(x[j], x[pivots_[j] - 1]);
        for (Index i = 1, end = std::min(lower_, n - 1 - j); i <= end; ++i) x[j + i] -= pivot[i] * x[j];
      } else {
        const Index count = std::min(reach, j);
        x[j] = (x[j] - std::inner_product(pivot - count, pivot, x + j - count, 0.0)) / *pivot;
      }
    }
    for (Index j = n - 1; j >= 0; --j) {
      const double* pivot = &factors_(reach, j);
      if (transpose == Transpose::no) {
        const double known = x[j] /= *pivot;
        for (Index i = -std::min(reach, j); i < 0; ++i) x[j + i] -= pivot[i] * known;
      } else {
        x[j] -= std::inner_product(pivot + 1, pivot + 1 + std::min(lower_, n - 1 - j), x + j + 1, 0.0);
        std::swap(x[j], x[pivots_[j] - 1]);
      }
    }
  }
}

LogDeterminant<double> BandedLu::log_determinant() const {
  LogDeterminant<double> determinant;
  for (Index j = 0; j < size(); ++j)
    multiply_by(determinant, factors_(factors_.rows() - 1 - lower_, j) * (pivots_[j] == j + 1 ? 1 : -1));
  return determinant;
}

BandedCholesky::BandedCholesky(const BandedMatrix& A) : factor_(A.lower() + 1, A.size()), norm_(checked_one_norm(A)) {
  const int n = blas_int(size());
  if (n == 0) return;
  Vector sums(n);
  for (Index j = 0; j < n; ++j) for_band(A, j, [&](Index /*row*/, double value) { sums[j] += std::abs(value); });
  for (Index j = 0; j < n; ++j) {
    for_band(A, j, [&](Index i, double value) {
      if (value != A(j, i) && !is_rounding_asymmetry(std::abs(value - A(j, i)), sums[i], sums[j]))
        reject_asymmetry("A", i, j);
      if (i >= j) factor_(i - j, j) = value;
    });
  }
  require_dense_time("the banded Cholesky factorization", flops(n, A.lower(), A.lower()), panel_speed);
  const BlasScope scope(flops(A.lower(), A.lower(), 8));
  const int bad_pivot = lapack::checked(
      LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', n, blas_int(A.lower()), factor_.data(), blas_int(factor_.rows())));
  if (bad_pivot > 0) reject_indefinite(bad_pivot - 1);
}

void BandedCholesky::apply_inverse(MatrixView B, Transpose /*same either way*/) const {
  const BlasScope scope(0);
  lapack::checked(LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', blas_int(size()), blas_int(factor_.rows() - 1),
                                      blas_int(B.cols()), factor_.data(), blas_int(factor_.rows()), B.data(),
                                      blas_int(B.leading_dimension())));
}

LogDeterminant<double> BandedCholesky::log_determinant() const {
  LogDeterminant<double> determinant;
  for (Index j = 0; j < size(); ++j) determinant.log_abs += 2 * std::log(factor_(0, j));
  return determinant;
}

}  // namespace orthant
