#include "sparse/gallery/quadrature.hpp"

#include <cmath>
#include <numbers>

namespace orthant::gallery {
namespace {

double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

}  // namespace

// Grundmann and Moeller, Invariant integration formulas for the n-simplex by combinatorial methods, SIAM J. Numer.
// Anal. 15 (1978). For degree d = 2 s + 1 in n dimensions, level i = 0, ..., s has m = d + n - 2 i, the weight
// (-1)^i m^d / (4^s i! (d + n - i)!), and the points (2 beta + 1) / m for all beta in N^n with |beta| <= s - i.
std::vector<QuadraturePoint> simplex_rule(int dimensions, int degree) {
  const int s = degree / 2;
  const int d = 2 * s + 1;
  std::vector<QuadraturePoint> rule;
  for (int i = 0; i <= s; ++i) {
    const double m = d + dimensions - 2 * i;
    const double weight =
        std::pow(-1, i) * std::pow(m, d) / (std::pow(4, s) * factorial(i) * factorial(d + dimensions - i));
    for (int z = 0; z <= (dimensions == 3 ? s - i : 0); ++z) {
      for (int y = 0; y + z <= s - i; ++y) {
        for (int x = 0; x + y + z <= s - i; ++x) {
          rule.push_back({{{(2 * x + 1) / m, (2 * y + 1) / m, dimensions == 3 ? (2 * z + 1) / m : 0}}, weight});
        }
      }
    }
  }
  return rule;
}

// The product of Gauss's rules of two points, which on [0, 1] are 1/2 -+ 1 / (2 sqrt 3).
std::vector<QuadraturePoint> brick_rule() {
  const auto abscissa = [](int side) { return 0.5 + (side - 0.5) * std::numbers::inv_sqrt3; };
  std::vector<QuadraturePoint> rule;
  for (const auto& [i, j, k] : brick_corners) rule.push_back({{{abscissa(i), abscissa(j), abscissa(k)}}, 1.0 / 8});
  return rule;
}

}  // namespace orthant::gallery
