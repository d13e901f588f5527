// Z = (X - means) / deviations, which is formed only where that is cheap or needed for accuracy.
#pragma once

#include <optional>

#include "models/samples.hpp"

namespace orthant::models {

class CentredData {
 public:
  /// It borrows X, unless it `copies` that.
  CentredData(Features X, ConstVectorView means, ConstVectorView deviations, bool copies);

  [[nodiscard]] Index rows() const { return X_.rows(); }
  [[nodiscard]] Index cols() const { return X_.cols(); }
  /// Empty unless it was made.
  [[nodiscard]] const Matrix& copy() const { return copy_; }

  [[nodiscard]] Matrix times(ConstMatrixView V) const;
  [[nodiscard]] Matrix transposed_times(ConstMatrixView U) const;
  [[nodiscard]] LinearOperator as_operator() const;

  /// Z^T Z. For dense data there is also one from single-precision products, in half the time.
  [[nodiscard]] Matrix gram() const;
  [[nodiscard]] Matrix rough_gram(ConstVectorView column_norms) const;

 private:
  Vector means_;
  Vector scales_;
  Matrix copy_;
  ConstMatrixView dense_;
  DesignMatrix X_;
};

}  // namespace orthant::models
