// Quadrature on the reference simplex and the reference brick.
#pragma once

#include <vector>

#include "sparse/gallery/mesh.hpp"

namespace orthant::gallery {

struct QuadraturePoint {
  Point x;
  double weight;
};

/// Exact for polynomials up to this degree. Some weights are negative.
[[nodiscard]] std::vector<QuadraturePoint> simplex_rule(int dimensions, int degree);

/// Exact up to degree 3 in each coordinate.
[[nodiscard]] std::vector<QuadraturePoint> brick_rule();

}  // namespace orthant::gallery
