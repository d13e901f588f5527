// Cluster centres, laid out so that one sample meets all of them in SIMD registers.
#pragma once

#include <optional>

#include "models/sample_rows.hpp"

namespace orthant::models {

/// -2 times the transpose of the centres, with rows of zeros up to whole registers, and their squared lengths.
template <class T>
struct CentrePanel {
  BasicMatrix<T> doubled;
  BasicVector<T> squared_norms;
};

class Centres {
 public:
  /// From a column for each.
  explicit Centres(Matrix columns);

  [[nodiscard]] Index count() const { return columns_.cols(); }
  [[nodiscard]] const Matrix& columns() const { return columns_; }
  /// The length of a scratch array for these functions.
  [[nodiscard]] Index padded_count() const { return panel_.doubled.rows(); }

  /// From differences where the sample is not too sparse, so without cancellation.
  [[nodiscard]] double squared_distance(const SampleRows& samples, Index i, Index centre) const;
  /// To every centre. Those that are all but 0 come from differences.
  void squared_distances(const SampleRows& samples, Index i, double* distances) const;

  struct Nearest {
    Index centre;
    double first;  ///< The least squared distance, rounded up, and the next, rounded down.
    double second;
  };
  [[nodiscard]] Nearest nearest(const SampleRows& samples, Index i, double* distances) const;

 private:
  [[nodiscard]] std::optional<Nearest> nearest_roughly(const SampleRows& samples, Index i) const;
  [[nodiscard]] double by_differences(const CsrView& X, Index i, Index centre) const;

  Matrix columns_;
  double largest_norm_ = 0;
  CentrePanel<double> panel_;
  double rough_scale_ = 1;  // a power of two that keeps single precision in range
  CentrePanel<float> rough_panel_;
};

}  // namespace orthant::models
