// Objectives with known minima.
#pragma once

#include <cmath>

#include "orthant/smooth/minimize.hpp"
#include "support/check.hpp"
#include "support/reference.hpp"

namespace orthant::testing {

using Method = MinimizeMethod;

inline double dot(ConstVectorView x, ConstVectorView y) {
  double sum = 0;
  for (Index i = 0; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

inline Objective rosenbrock() {
  return {.value = [](ConstVectorView x) { return 100 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2); },
          .gradient =
              [](ConstVectorView x, VectorView g) {
                g[1] = 200 * (x[1] - x[0] * x[0]);
                g[0] = -2 * x[0] * g[1] - 2 * (1 - x[0]);
              },
          .hessian =
              [](ConstVectorView x) {
                return Matrix{{1200 * x[0] * x[0] - 400 * x[1] + 2, -400 * x[0]}, {-400 * x[0], 200}};
              }};
}

/// The sum of exp(A x + b), with all derivatives.
inline Objective sum_of_exponentials(const Matrix& A, const Vector& b) {
  const auto terms = [A, b](ConstVectorView x) {
    Vector e = times(A, x);
    for (Index i = 0; i < e.size(); ++i) e[i] = std::exp(e[i] + b[i]);
    return e;
  };
  const auto value_and_gradient = [A, terms](ConstVectorView x, VectorView g) {
    const Vector e = terms(x);
    for (Index j = 0; j < x.size(); ++j) g[j] = dot(A.column(j), e);
    return dot(e, Vector(e.size(), 1));
  };
  const auto hessian = [A, terms](ConstVectorView x) {
    const Vector e = terms(x);
    Matrix weighted = A;
    for (Index k = 0; k < A.values().size(); ++k) weighted.values()[k] *= e[k % A.rows()];
    return times(transposed(A), weighted);
  };
  return {.value_and_gradient = value_and_gradient, .hessian = hessian};
}

/// Boyd and Vandenberghe's example 9.20, whose minimum is at (-log(2) / 2, 0).
inline const Matrix three_exponents{{1, 3}, {1, -3}, {-1, 0}};
inline Objective three_exponentials() { return sum_of_exponentials(three_exponents, Vector(3, -0.1)); }

inline std::vector<Vector> iterates(const Objective& f, const Vector& x0, MinimizeOptions options) {
  std::vector<Vector> points{x0};
  options.monitor = [&](const Progress& now) {
    points.emplace_back(now.x);
    return Action::proceed;
  };
  static_cast<void>(minimize(f, x0, options));
  return points;
}

}  // namespace orthant::testing
