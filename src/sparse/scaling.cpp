#include "sparse/scaling.hpp"

#include "core/scalar.hpp"
#include "sparse/csr.hpp"

namespace orthant {

Vector unit_scales(Vector magnitudes) {
  std::transform(magnitudes.begin(), magnitudes.end(), magnitudes.begin(), unit_scale);
  return magnitudes;
}

Vector row_maxima(const SparseMatrix& A, ConstVectorView column_scale) {
  const CsrView view(A);
  auto maxima = Vector::uninitialized(A.rows());
  parallel_rows(view, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      double largest = 0;
      view.for_row(i, [&](Index j, double value) {
        largest = std::max(largest, std::abs(value) * (column_scale.empty() ? 1 : column_scale[j]));
      });
      maxima[i] = largest;
    }
  });
  return maxima;
}

Vector column_maxima(const SparseMatrix& A, ConstVectorView row_scale) {
  const CsrView view(A);
  Vector maxima(A.cols());
  for (Index i = 0; i < view.rows; ++i) {
    const double factor = row_scale.empty() ? 1 : row_scale[i];
    view.for_row(i, [&](Index j, double value) { maxima[j] = std::max(maxima[j], std::abs(value) * factor); });
  }
  return maxima;
}

Vector column_norms(const SparseMatrix& A) {
  const Vector scales = unit_scales(column_maxima(A));
  Vector norms(A.cols());
  for (Index k = 0; k < A.nonzeros(); ++k) {
    const Index j = A.column_indices()[k];
    const double entry = A.values()[k] * scales[j];
    norms[j] += entry * entry;
  }
  for (Index j = 0; j < A.cols(); ++j) norms[j] = std::sqrt(norms[j]) / scales[j];
  return norms;
}

// Ruiz's iteration: each sweep halves the spread of the row maxima on a logarithmic scale.
Vector symmetric_scale(const SparseMatrix& A) {
  constexpr int most_sweeps = 8;
  Vector scale(A.rows(), 1);
  bool changed = true;
  for (int sweep = 0; changed && sweep < most_sweeps; ++sweep) {
    const Vector maxima = row_maxima(A, scale);
    changed = false;
    for (Index i = 0; i < A.rows(); ++i) {
      const double largest = maxima[i] * scale[i];
      if (largest == 0 || (largest > 0.125 && largest < 8)) continue;
      scale[i] *= unit_scale(std::sqrt(largest));
      changed = true;
    }
  }
  return scale;
}

}  // namespace orthant
