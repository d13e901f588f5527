// Newton's method with a structured Hessian, and with the same one as a dense matrix.
#include <numeric>

#include "measure.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/smooth/minimize.hpp"

namespace orthant::bench {
namespace {

/// sum (exp(x) - c x) + |U^T x|^2 / 2
void newton(benchmark::State& state, bool as_dense) {
  constexpr Index n = 5000;
  const Matrix U = random_matrix(n, 50);
  const Matrix outer = as_dense ? product(U, U, Transpose::no, Transpose::yes) : Matrix();
  const Vector c = random_vector(n);
  const auto value_and_gradient = [&](ConstVectorView x, VectorView g) {
    const Vector pull = U * product(U, x, Transpose::yes);
    double value = 0;
    for (Index i = 0; i < n; ++i) {
      value += std::exp(x[i]) + (pull[i] / 2 - c[i] - 1.5) * x[i];
      g[i] = std::exp(x[i]) + pull[i] - c[i] - 1.5;
    }
    return value;
  };
  const auto hessian = [&](ConstVectorView x) -> Hessian {
    Vector diagonal(x);
    for (double& entry : diagonal) entry = std::exp(entry);
    if (!as_dense) return LowRankHessian{std::move(diagonal), U};
    Matrix H = outer;
    for (Index i = 0; i < n; ++i) H(i, i) += diagonal[i];
    return H;
  };
  const auto gradient_norm = [&](const Vector& x) {
    Vector g(n);
    value_and_gradient(x, g);
    return std::sqrt(std::inner_product(g.begin(), g.end(), g.begin(), 0.0) / n);
  };
  measure(
      state, [&] { return minimize({.value_and_gradient = value_and_gradient, .hessian = hessian}, Vector(n)).x; },
      gradient_norm);
}
ORTHANT_BENCHMARK("newton", 5, newton, false);
ORTHANT_BENCHMARK("newton_dense", 1, newton, true);

}  // namespace
}  // namespace orthant::bench
