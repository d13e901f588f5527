// Seeded data for the models, and optimality conditions in plain loops.
#pragma once

#include <cmath>

#include "orthant/models/path.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

namespace orthant::testing {

struct Samples {
  Matrix X;
  Vector y;
};

/// Neighbouring columns are correlated, a third of the entries are zero, and five columns explain y but for noise.
inline Samples regression_samples(Index rows, Index cols, std::uint64_t seed) {
  Samples made{random_matrix(rows, cols, seed), random_vector(rows, seed + 1)};
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) {
      made.X(i, j) = made.X(i, j) < -0.33 ? 0 : made.X(i, j) + (j > 0 ? made.X(i, j - 1) / 2 : 0);
      if (j < 5) made.y[i] += (j % 2 == 0 ? 2 : -2) * made.X(i, j);
    }
  }
  return made;
}

inline Samples two_classes(Index rows, Index cols, std::uint64_t seed) {
  Samples made = regression_samples(rows, cols, seed);
  for (double& label : made.y) label = label > 0.7 ? 1 : -1;
  return made;
}

/// The largest violation of the subgradient conditions, with the strengths l1 and l2 times the penalty weights.
inline double stationarity_error(const Samples& data, const Model& model, double l1, double l2,
                                 const FitOptions& options = {}) {
  const ConstVectorView w = model.coefficients.column(0);
  Vector slopes = times(data.X, w);
  double of_intercept = 0;
  for (Index i = 0; i < slopes.size(); ++i) {
    const double output = slopes[i] + model.intercepts[0];
    slopes[i] = model.classes.empty() ? output - data.y[i] : -data.y[i] / (1 + std::exp(data.y[i] * output));
    of_intercept += slopes[i] *= options.weights.empty() ? 1 : options.weights[i];
  }
  const Vector gradient = times(transposed(data.X), slopes);
  double worst = options.intercept ? std::abs(of_intercept) : std::abs(model.intercepts[0]);
  for (Index j = 0; j < w.size(); ++j) {
    const double factor = options.penalty_weights.empty() ? 1 : options.penalty_weights[j];
    const double smooth = gradient[j] + factor * l2 * w[j];
    const double error =
        w[j] == 0 ? std::abs(smooth) - factor * l1 : std::abs(smooth + std::copysign(factor * l1, w[j]));
    if (!(error <= worst)) worst = error;
  }
  return worst;
}

}  // namespace orthant::testing
