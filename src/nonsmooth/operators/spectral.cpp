// The operators on the singular values or eigenvalues of a matrix.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "nonsmooth/singular_values_above.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/eigen.hpp"

namespace orthant::prox {
namespace {

using namespace nonsmooth;

/// LAPACK must not see NaN or Inf, so they pass through as NaN.
bool spreads_non_finite(ConstVectorView v, VectorView x) {
  if (find_non_finite(v) < 0) return false;
  kernels::fill(x, std::numeric_limits<double>::quiet_NaN());
  return true;
}

Matrix symmetric_part(ConstVectorView v, Index order) {
  auto S = Matrix::uninitialized(order, order);
  transpose_entries(ConstMatrixView(v.data(), order, order), S);
  kernels::axpby(0.5, v, 0.5, S.values());
  return S;
}

}  // namespace

ProximalOperator nuclear_norm(Index rows, Index cols, double weight) {
  require_weight("weight", weight);
  const auto shaped = [=](auto x) { return BasicMatrixView(x.data(), rows, cols); };
  const auto apply = [=](ConstVectorView v, double step, VectorView x) {
    if (spreads_non_finite(v, x)) return infinity;
    auto [U, values, V] = singular_values_above(shaped(v), step * weight);
    for (Index k = 0; k < values.size(); ++k) kernels::scale(values[k] -= step * weight, U.column(k));
    blas::gemm(1.0, U, V, 0.0, shaped(x), Transpose::no, Transpose::yes);
    return weight * kernels::norm1(values);
  };
  return share({.size = detail::element_count(rows, cols),
                .value = [=](ConstVectorView x) { return weight * kernels::norm1(singular_values(shaped(x))); },
                .apply = apply,
                .apply_with_value = apply,
                .conjugate_value =
                    [=](ConstVectorView y) {
                      return indicator(is_at_most(kernels::norm_inf(singular_values(shaped(y))), weight));
                    }});
}

ProximalOperator semidefinite_cone(Index order) {
  const auto project = [order](ConstVectorView v, VectorView x) {
    if (spreads_non_finite(v, x)) return;
    auto [values, vectors] = symmetric_eigen(symmetric_part(v, order), Triangle::lower);
    const Index first = std::upper_bound(values.begin(), values.end(), 0.0) - values.begin();
    for (Index k = first; k < order; ++k) kernels::scale(std::sqrt(values[k]), vectors.column(k));
    const MatrixView X(x.data(), order, order);
    blas::syrk(1.0, vectors.block(0, first, order, order - first), 0.0, X, Triangle::lower);
    mirror(X, Triangle::lower);
  };
  const auto support = [order](ConstVectorView y) {
    const Vector values = symmetric_eigenvalues(symmetric_part(y, order), Triangle::lower);
    return indicator(order == 0 || values[order - 1] <= domain_slack * kernels::norm2(y));
  };
  return share(set_model(detail::element_count(order, order), project, support));
}

}  // namespace orthant::prox
