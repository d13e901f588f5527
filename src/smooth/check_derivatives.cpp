// Comparing the derivatives that a user wrote with finite differences.
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "orthant/dense/products.hpp"
#include "smooth/differences.hpp"
#include "smooth/evaluator.hpp"
#include "smooth/hessian.hpp"

namespace orthant {
namespace {

using namespace smooth;

/// Each entry is judged by its own size, but not below a small share of the largest, nor below `noise`.
double compare(const char* name, ConstMatrixView given, ConstMatrixView approximate, double noise,
               DerivativeCheck& check) {
  constexpr double tolerance = 1e-4;
  double largest = 0;
  for (Index j = 0; j < given.cols(); ++j) largest = std::max(largest, kernels::norm_inf(approximate.column(j)));
  const double least = std::max({1e-3 * largest, noise / tolerance, std::numeric_limits<double>::min()});
  double worst = 0;
  std::string description;
  for (Index j = 0; j < given.cols(); ++j) {
    for (Index i = 0; i < given.rows(); ++i) {
      const double gap = std::abs(given(i, j) - approximate(i, j)) / std::max(std::abs(approximate(i, j)), least);
      if (gap <= worst) continue;
      worst = std::isnan(gap) ? infinity : gap;
      const std::string place = given.cols() == 1 ? fmt::format("[{}]", i) : fmt::format("({}, {})", i, j);
      description = fmt::format("{}{} is {:.8g}, but finite differences give {:.8g}", name, place, given(i, j),
                                approximate(i, j));
    }
  }
  if (worst > tolerance) check.warnings.push_back(description);
  return worst;
}

/// What differences of `values` can resolve: the rounding error over the step, and the truncation error.
double noise_of(ConstVectorView values, ConstVectorView x) {
  const Vector sizes = typical_sizes(x);
  return sizes.empty() ? 0 : 1e-10 * kernels::norm_inf(values) / *std::min_element(sizes.begin(), sizes.end());
}

}  // namespace

DerivativeCheck check_derivatives(const Objective& objective, ConstVectorView x) {
  MinimizeReport counts;
  Evaluator given(objective, x, {}, counts);
  Iterate point(x.size());
  kernels::copy(x, point.x);
  given.evaluate(point);
  if (!std::isfinite(point.value))
    fail(ErrorCode::non_finite, "the objective is not finite at x; check at a point of its domain");

  DerivativeCheck check;
  if (given.has_gradient()) {
    Vector approximate(x.size());
    Vector coarse(x.size());
    const auto value = [&](ConstVectorView at, VectorView result) { result[0] = given.value(at); };
    Vector sizes = typical_sizes(x);
    differentiate(value, x, {&point.value, 1}, sizes, {}, {approximate.data(), 1, x.size()});
    // Steps twice as wide show the truncation error, which is all there is where the gradient vanishes.
    kernels::scale(20, sizes);
    differentiate(value, x, {&point.value, 1}, sizes, {}, {coarse.data(), 1, x.size()});
    kernels::axpy(-1, approximate, coarse);
    const double noise = noise_of({&point.value, 1}, x) + kernels::norm_inf(coarse);
    check.gradient_error = compare("gradient", as_column(point.gradient), as_column(approximate), noise, check);
  }
  if (!objective.hessian && !objective.hessian_product) return check;

  const Objective first_order{
      .value = objective.value, .gradient = objective.gradient, .value_and_gradient = objective.value_and_gradient};
  const Matrix approximate = to_dense(Evaluator(first_order, x, {}, counts).hessian(point));
  const double noise = noise_of(point.gradient, x) * (given.has_gradient() ? 1 : 1e4);
  if (objective.hessian) {
    const Matrix H = to_dense(objective.hessian(x));
    if (H.rows() != x.size() || H.cols() != x.size()) require_order(H, x.size());
    check.hessian_error = compare("hessian", H, approximate, noise, check);
  }
  if (objective.hessian_product) {
    const Vector v = Random(1).uniform_vector(x.size());
    check.hessian_product_error = compare("hessian_product", as_column(given.hessian_operator(point) * v),
                                          as_column(approximate * v), noise, check);
  }
  return check;
}

}  // namespace orthant
