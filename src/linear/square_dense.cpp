// A dense matrix for `solve`: one pass to inspect it, and one to scale it into the array that is factorized.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "dense/entries.hpp"
#include "dense/thin_product.hpp"
#include "linear/square_matrix.hpp"
#include "linear/triangular.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/dense/qr.hpp"
#include "sparse/scaling.hpp"

namespace orthant {
namespace {

/// Adds a column to the row sums and maxima, and returns its own sum.
double add_magnitudes(ConstVectorView column, double* row_sums, double* row_maxima) {
  const double* entries = column.data();
  double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
  for (Index i = 0; i < column.size(); ++i) {
    const double magnitude = std::abs(entries[i]);
    sum += magnitude;
    row_sums[i] += magnitude;
    row_maxima[i] = magnitude > row_maxima[i] ? magnitude : row_maxima[i];
  }
  return sum;
}

double largest_scaled(ConstVectorView column, const double* scale) {
  const double* entries = column.data();
  double largest = 0;
#pragma omp simd reduction(max : largest) simdlen(8)
  for (Index i = 0; i < column.size(); ++i) {
    const double magnitude = std::abs(entries[i]) * scale[i];
    largest = magnitude > largest ? magnitude : largest;
  }
  return largest;
}

/// Looks only outside the band found so far, so a full matrix costs next to nothing.
Bandwidth bandwidth(ConstMatrixView A) {
  const Index n = A.rows();
  Bandwidth band;
  for (Index j = 0; j < n; ++j) {
    for (Index i = n - 1; i > j + band.lower; --i) {
      if (A(i, j) != 0) band.lower = i - j;
    }
    const Index mirrored = n - 1 - j;
    for (Index i = 0; i < mirrored - band.upper; ++i) {
      if (A(i, mirrored) != 0) band.upper = mirrored - i;
    }
  }
  return band;
}

class DenseSquare final : public SquareMatrix {
 public:
  explicit DenseSquare(ConstMatrixView A) : A_(A) {
    require_square("A", A.rows(), A.cols());
    measure_magnitudes();
    if (!std::isfinite(profile_.one_norm)) require_finite("A", A);
    const Vector entries = diagonal();
    profile_.band = bandwidth(A);
    profile_.symmetric = profile_.band.lower == profile_.band.upper && !find_asymmetry(A, 0);
    profile_.positive_diagonal = std::all_of(entries.begin(), entries.end(), [](double entry) { return entry > 0; });
  }

  [[nodiscard]] Index size() const override { return A_.rows(); }
  [[nodiscard]] const MatrixProfile& profile() const override { return profile_; }
  [[nodiscard]] Vector diagonal() const override { return diagonal_of(A_); }
  void subtract_product(ConstMatrixView X, MatrixView R) const override { orthant::subtract_product(A_, X, R); }

  [[nodiscard]] Vector magnitude_product(ConstVectorView x) const override {
    Vector y(size());
    parallel_for(size(), size(), [&](Index begin, Index end) {
      for (Index j = 0; j < size(); ++j) {
        for (Index i = begin; i < end; ++i) y[i] += std::abs(A_(i, j)) * x[j];
      }
    });
    return y;
  }

  [[nodiscard]] BandedMatrix as_banded() const override { return BandedMatrix(SparseMatrix::from_dense(A_)); }
  [[nodiscard]] bool favours_band() const override { return 4 * (profile_.band.lower + profile_.band.upper) <= size(); }

  // Halving the n^3 of the factorization must outweigh a few more passes of n^2 for each right-hand side.
  [[nodiscard]] bool favours_single_precision(Index right_sides) const override {
    return size() >= 700 + 100 * right_sides;
  }

  [[nodiscard]] Equilibrated factorize(SolveMethod method, bool single_precision,
                                       const SolveOptions& /*options*/) const override {
    if (method == SolveMethod::triangular) {
      const Triangle triangle = profile_.band.upper == 0 ? Triangle::lower : Triangle::upper;
      return {Scaling::none(size()), triangular_factorization(A_, triangle, profile_.one_norm)};
    }
    return single_precision ? factorize_in<float>(method) : factorize_in<double>(method);
  }

 private:
  void measure_magnitudes() {
    const Index n = size();
    const int parts = parts_for(n, n);
    Matrix sums(n, parts);
    Matrix maxima(n, parts);
    const auto scan = [&](int part) {
      double largest = 0;
      for (Index j = part_begin(n, part, parts); j < part_begin(n, part + 1, parts); ++j) {
        largest = max_or_nan(largest, add_magnitudes(A_.column(j), &sums(0, part), &maxima(0, part)));
      }
      return largest;
    };
    profile_.one_norm = reduce_parts(parts, scan, max_or_nan);
    row_maxima_ = Vector(maxima.column(0));
    for (int part = 1; part < parts; ++part) {
      kernels::axpy(1, sums.column(part), sums.column(0));
      for (Index i = 0; i < n; ++i) row_maxima_[i] = std::max(row_maxima_[i], maxima(i, part));
    }
    profile_.infinity_norm = kernels::norm_inf(sums.column(0));
  }

  /// R A C. If the scaling has no column factors yet, each is chosen while its column is in cache.
  template <class T>
  BasicMatrix<T> scaled_copy(Scaling& scaling) const {
    const Index n = size();
    const bool choose_columns = scaling.columns.empty();
    if (choose_columns) scaling.columns = Vector(n);
    auto copy = BasicMatrix<T>::uninitialized(n, n);
    const double* rows = scaling.rows.data();
    parallel_for(n, n, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) {
        if (choose_columns) scaling.columns[j] = unit_scale(largest_scaled(A_.column(j), rows));
        const double column = scaling.columns[j];
        for (Index i = 0; i < n; ++i) copy(i, j) = static_cast<T>(A_(i, j) * rows[i] * column);
      }
    });
    return copy;
  }

  template <class T>
  [[nodiscard]] Equilibrated factorize_in(SolveMethod method) const {
    const bool symmetric = method == SolveMethod::cholesky || method == SolveMethod::ldlt;
    Scaling scaling =
        symmetric ? Scaling::symmetric(row_maxima_) : Scaling{.rows = unit_scales(row_maxima_), .columns = {}};
    BasicMatrix<T> copy = scaled_copy<T>(scaling);
    const std::optional<Triangle> known_half = profile_.symmetric ? std::optional(Triangle::lower) : std::nullopt;
    std::unique_ptr<BasicFactorization<T>> factor;
    switch (method) {
      case SolveMethod::cholesky: factor = std::make_unique<DenseCholesky<T>>(std::move(copy), known_half); break;
      case SolveMethod::ldlt: factor = std::make_unique<DenseLdlt<T>>(std::move(copy), known_half); break;
      case SolveMethod::qr: factor = std::make_unique<DenseQr<T>>(std::move(copy)); break;
      default: factor = std::make_unique<DenseLu<T>>(std::move(copy));
    }
    return {std::move(scaling), std::move(factor)};
  }

  ConstMatrixView A_;
  MatrixProfile profile_;
  Vector row_maxima_;
};

}  // namespace

std::unique_ptr<SquareMatrix> inspect(ConstMatrixView A) { return std::make_unique<DenseSquare>(A); }

}  // namespace orthant
