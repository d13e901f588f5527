#include "linear/design_matrix.hpp"

#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/scalar.hpp"
#include "core/simd.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/matrix_vector.hpp"

namespace orthant {
namespace {

/// From the sums of the entries and of their squares. False where their difference would lose digits.
bool moments_in_one_pass(const CsrView& columns, Index j, ConstVectorView weights, double inverse_total,
                         DesignMatrix::Moments& found) {
  double sum = 0;
  double squares = 0;
  columns.for_row(j, [&](Index i, double entry) {
    const double weighted = weights[i] * entry;
    sum += weighted;
    squares += weighted * entry;
  });
  found.means[j] = inverse_total * sum;
  found.squares[j] = squares - found.means[j] * sum;
  return found.squares[j] >= squares / 4;
}

}  // namespace

DesignMatrix::DesignMatrix(ConstMatrixView dense, const SparseMatrix* sparse, Team team)
    : dense_(dense),
      sparse_(sparse),
      team_(team),
      first_row_(team.place_of(rows()).first),
      all_rows_(team.count(rows())),
      usual_entries_(team.count(entries()) / team.size()) {}

const SparseMatrix& DesignMatrix::by_columns() const {
  std::call_once(is_transposed_, [this] { transposed_ = transpose(*sparse_); });
  return transposed_;
}

void DesignMatrix::multiply(ConstVectorView w, VectorView y) const {
  const Index used = w.size() - std::count(w.begin(), w.end(), 0.0);
  if (!is_dense()) return orthant::multiply(*sparse_, w, y);
  if (3 * used > 2 * w.size()) return blas::gemv(1.0, dense_, w, 0.0, y);
  constexpr Index strip = 2048;  // of y, which stays in the first cache
  parallel_for(rows(), used / 4 + 1, [&](Index begin, Index end) {
    std::fill(y.begin() + begin, y.begin() + end, 0.0);
    for (; begin < end; begin += strip) {
      for (Index j = 0; j < w.size(); ++j) {
        if (w[j] != 0) simd::axpby(w[j], &dense_(begin, j), 1, &y[begin], std::min(strip, end - begin));
      }
    }
  });
}

void DesignMatrix::correlate(ConstVectorView r, VectorView c) const {
  is_dense() ? blas::gemv(1.0, dense_, r, 0.0, c, Transpose::yes) : orthant::multiply(by_columns(), r, c);
  team_.add_up(c);
}

void DesignMatrix::correlate(ConstVectorView r, ConstIndexView columns, VectorView c) const {
  if (columns.size() == cols()) return correlate(r, c);
  if (!is_dense() && 3 * columns.size() > 2 * cols()) {
    auto all = Vector::uninitialized(cols());
    correlate(r, all);
    for (const Index j : columns) c[j] = all[j];
    return;
  }
  parallel_for(columns.size(), 1 + entries() / (cols() * (is_dense() ? 4 : 1)), [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) c[columns[k]] = column_dot(columns[k], r);
  });
  if (team_.is_alone()) return;
  auto listed = Vector::uninitialized(columns.size());
  for (Index k = 0; k < columns.size(); ++k) listed[k] = c[columns[k]];
  team_.add_up(listed);
  for (Index k = 0; k < columns.size(); ++k) c[columns[k]] = listed[k];
}

Matrix DesignMatrix::times(ConstMatrixView B, Transpose transpose) const {
  if (is_dense()) return product(dense_, B, transpose);
  auto image = Matrix::uninitialized(transpose == Transpose::no ? rows() : cols(), B.cols());
  as_operator(transpose == Transpose::no ? *sparse_ : by_columns()).model().apply_to_block(B, image, Transpose::no);
  return image;
}

double DesignMatrix::column_dot(Index j, ConstVectorView r) const {
  return is_dense() ? simd::dot(dense_.column(j).data(), r.data(), rows()) : row_product(by_columns(), j, r.data());
}

void DesignMatrix::add_column(Index j, double weight, VectorView r) const {
  if (is_dense()) return simd::axpby(weight, dense_.column(j).data(), 1, r.data(), rows());
  for_column(j, [&](Index i, double entry) { r[i] += weight * entry; });
}

DesignMatrix::Moments DesignMatrix::own_moments(ConstVectorView weights, double total, bool centred) const {
  Moments found{.means = Vector(cols()), .squares = Vector(cols())};
  if (!is_dense()) static_cast<void>(by_columns());
  parallel_for(cols(), 1 + entries() / (cols() + 1), [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      if (!is_dense() && moments_in_one_pass(by_columns(), j, weights, centred && total > 0 ? 1 / total : 0, found))
        continue;
      const double mean = centred && total > 0 ? column_dot(j, weights) / total : 0;
      double squares = 0;
      if (is_dense()) {
        const double* column = dense_.column(j).data();
#pragma omp simd reduction(+ : squares) simdlen(8)
        for (Index i = 0; i < weights.size(); ++i) squares += weights[i] * (column[i] - mean) * (column[i] - mean);
      } else {
        double unseen = total;
        for_column(j, [&](Index i, double entry) {
          squares += weights[i] * (entry - mean) * (entry - mean);
          unseen -= weights[i];
        });
        if (unseen > 1e-12 * total) squares += unseen * mean * mean;
      }
      found.means[j] = mean;
      found.squares[j] = squares;
    }
  });
  return found;
}

// The members' moments combine without a second pass over the data (Chan, Golub and LeVeque).
DesignMatrix::Moments DesignMatrix::moments(ConstVectorView weights, bool centred) const {
  const double own_total = kernels::norm1(weights);
  const double total = team_.sum(own_total);
  Moments found = own_moments(weights, own_total, centred);
  if (!team_.is_alone()) {
    const Vector own_means = found.means;
    kernels::scale(total > 0 ? own_total / total : 0, found.means);
    team_.add_up(found.means);
    for (Index j = 0; j < cols(); ++j)
      found.squares[j] += own_total * (own_means[j] - found.means[j]) * (own_means[j] - found.means[j]);
    team_.add_up(found.squares);
  }
  for (Index j = 0; j < cols(); ++j) {
    double& squares = found.squares[j];
    if (std::isfinite(squares) && squares <= total * std::pow(256 * epsilon * found.means[j], 2)) squares = 0;
  }
  return found;
}

DesignMatrix::Moments DesignMatrix::checked_moments(ConstVectorView weights, bool centred) const {
  Moments found = moments(weights, centred);
  if (const Index j = find_non_finite(found.squares); j >= 0)
    fail(ErrorCode::non_finite, "column {} of X (from 0) has an entry that is NaN or infinite, or too large to square",
         j);
  return found;
}

}  // namespace orthant
