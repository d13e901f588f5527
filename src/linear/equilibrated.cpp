#include "linear/equilibrated.hpp"

#include "core/checkpoint.hpp"
#include "core/kernels.hpp"
#include "core/scalar.hpp"

namespace orthant {
namespace {

void scale_rows(ConstVectorView scale, MatrixView B) {
  for (Index j = 0; j < B.cols(); ++j) kernels::multiply(scale, B.column(j), B.column(j));
}

}  // namespace

Scaling Scaling::symmetric(Vector magnitudes) {
  for (double& entry : magnitudes) entry = unit_scale(std::sqrt(std::abs(entry)));
  return {.rows = magnitudes, .columns = magnitudes};
}

void Equilibrated::solve_in_place(MatrixView B, Transpose transpose) const {
  checkpoint();
  const bool plain = transpose == Transpose::no;
  scale_rows(plain ? scaling_.rows : scaling_.columns, B);
  if (factor_) {
    factor_->solve_in_place(B, transpose);
  } else {
    solve_in_single_precision(B, transpose);
  }
  scale_rows(plain ? scaling_.columns : scaling_.rows, B);
}

void Equilibrated::solve_in_single_precision(MatrixView B, Transpose transpose) const {
  auto rounded = BasicMatrix<float>::uninitialized(B.rows(), B.cols());
  Vector scales(B.cols());  // a late residual would underflow without them
  for (Index j = 0; j < B.cols(); ++j) {
    scales[j] = unit_scale(kernels::norm_inf(B.column(j)));
    for (Index i = 0; i < B.rows(); ++i) rounded(i, j) = static_cast<float>(scales[j] * B(i, j));
  }
  single_factor_->solve_in_place(rounded, transpose);
  for (Index j = 0; j < B.cols(); ++j) {
    for (Index i = 0; i < B.rows(); ++i) B(i, j) = rounded(i, j) / scales[j];
  }
}

double Equilibrated::scaled_backward_error(ConstVectorView r, ConstVectorView x, ConstVectorView b) const {
  double r_max = 0;
  double x_max = 0;
  double b_max = 0;
  for (Index i = 0; i < r.size(); ++i) {
    r_max = max_or_nan(r_max, std::abs(r[i]) * scaling_.rows[i]);
    x_max = max_or_nan(x_max, std::abs(x[i]) / scaling_.columns[i]);
    b_max = max_or_nan(b_max, std::abs(b[i]) * scaling_.rows[i]);
  }
  return backward_error(r_max, factor_ ? factor_->matrix_norm() : single_factor_->matrix_norm(), x_max, b_max);
}

}  // namespace orthant
