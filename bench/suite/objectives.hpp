// A large, cheap objective: the extended Rosenbrock function.
#pragma once

#include <cmath>

#include "problems.hpp"

namespace orthant::bench {

inline constexpr Index rosenbrock_size = 1'000'000;

inline double rosenbrock(ConstVectorView x, VectorView gradient) {
  double value = 0;
#pragma omp parallel for reduction(+ : value)
  for (Index i = 0; i < x.size(); i += 2) {
    const double valley = x[i + 1] - x[i] * x[i];
    value += 100 * valley * valley + (1 - x[i]) * (1 - x[i]);
    gradient[i] = -400 * x[i] * valley - 2 * (1 - x[i]);
    gradient[i + 1] = 200 * valley;
  }
  return value;
}

/// The standard start, disturbed so that the pairs of variables do not all move as one.
inline Vector rosenbrock_start(Index size) {
  Vector x = random_vector(size);
  for (Index i = 0; i < size; ++i) x[i] = x[i] / 10 + (i % 2 == 0 ? -1.2 : 1);
  return x;
}

inline double rosenbrock_error(const Vector& x) { return relative_error(x, Vector(x.size(), 1)); }

}  // namespace orthant::bench
