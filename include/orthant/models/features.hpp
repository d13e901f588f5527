// The data that a model is fitted to or applied to: a row for each sample and a column for each feature.
#pragma once

#include "orthant/nonsmooth/smooth_terms.hpp"

namespace orthant {

/// A borrowed matrix, dense or sparse. Either converts to it without a copy.
class Features {
 public:
  template <std::convertible_to<ConstMatrixView> Dense>
  Features(const Dense& X) : dense_(X) {}
  Features(const SparseMatrix& X) : sparse_(&X) {}
  Features(const DenseOrSparse& X) : sparse_(std::get_if<SparseMatrix>(&X)) {
    if (const auto* dense = std::get_if<Matrix>(&X)) dense_ = *dense;
  }

  [[nodiscard]] Index rows() const { return sparse_ != nullptr ? sparse_->rows() : dense_.rows(); }
  [[nodiscard]] Index cols() const { return sparse_ != nullptr ? sparse_->cols() : dense_.cols(); }
  /// Null for a dense matrix.
  [[nodiscard]] const SparseMatrix* sparse() const { return sparse_; }
  [[nodiscard]] ConstMatrixView dense() const { return dense_; }

 private:
  ConstMatrixView dense_;
  const SparseMatrix* sparse_ = nullptr;
};

}  // namespace orthant
