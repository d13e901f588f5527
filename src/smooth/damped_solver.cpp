#include "smooth/damped_solver.hpp"

#include "core/kernels.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/algebra.hpp"

namespace orthant::smooth {

void DampedSolver::prepare(const Jacobian& J, ConstVectorView column_scale, ConstVectorView r) {
  const auto* dense = std::get_if<Matrix>(&J);
  is_dense_ = dense != nullptr;
  if (dense != nullptr) {
    Matrix S = *dense;
    for (Index j = 0; j < S.cols(); ++j) kernels::scale(column_scale[j], S.column(j));
    parts_ = svd(S);
    const double least = 4 * epsilon * kernels::norm_inf(parts_.values);
    rank_ = std::count_if(parts_.values.begin(), parts_.values.end(), [least](double value) { return value > least; });
    right_side_ = product(parts_.U, r, Transpose::yes);
    return;
  }
  const SparseMatrix S = scaled(std::get<SparseMatrix>(J), {}, column_scale);
  const SparseMatrix transposed = transpose(S);
  // A 1 on the diagonal of each held variable keeps the matrix regular.
  Vector held(column_scale);
  for (double& entry : held) entry = entry == 0 ? 1 : 0;
  gram_ = transposed * S + SparseMatrix::from_diagonal(held);
  right_side_ = transposed * r;
}

ShiftedStep DampedSolver::step_at(double shift, VectorView p) {
  if (is_dense_) {
    Vector weights(parts_.values.size());
    double weighted_square = 0;
    for (Index i = 0; i < rank_; ++i) {
      const double damped = parts_.values[i] * parts_.values[i] + shift;
      weights[i] = -parts_.values[i] * right_side_[i] / damped;
      weighted_square += weights[i] * weights[i] / damped;
    }
    blas::gemv(1.0, parts_.V, weights, 0.0, p);
    return {.length = kernels::norm2(weights), .weighted_square = weighted_square};
  }
  return shifted_step(gram_, shift, right_side_, cholesky_, p);
}

bool DampedSolver::step(double radius, VectorView p) {
  constexpr double accuracy = 0.1;
  ShiftedStep first{};
  const double shift = ShiftSearch().find(is_dense_ ? 1 : magnitude(gram_), [&](double trial) {
    first = step_at(trial, p);
    return first.length >= 0;
  });
  shift_to_radius([&](double raised) { return step_at(raised, p); }, shift, first, radius, accuracy);
  if (const double length = kernels::norm2(p); length > 2 * radius) kernels::scale(radius / length, p);
  return first.length <= (1 + accuracy) * radius;
}

Vector DampedSolver::inverse_diagonal() {
  const Index n = is_dense_ ? parts_.V.rows() : right_side_.size();
  Vector diagonal(n);
  if (is_dense_) {
    for (Index k = 0; k < parts_.values.size(); ++k) {
      const bool is_determined = parts_.values[k] > 1e-11 * parts_.values[0];
      for (Index j = 0; j < n; ++j) {
        const double share = parts_.V(j, k);
        diagonal[j] += is_determined ? std::pow(share / parts_.values[k], 2) : (std::abs(share) > 1e-6 ? infinity : 0);
      }
    }
    return diagonal;
  }
  const Factorization* factor = cholesky_.attempt(gram_, 0);
  Vector column(n);
  for (Index j = 0; j < n; ++j) {
    kernels::fill(column, 0);
    column[j] = factor != nullptr ? 1 : infinity;
    if (factor != nullptr) factor->solve_in_place(column.view());
    diagonal[j] = column[j];
  }
  return diagonal;
}

}  // namespace orthant::smooth
