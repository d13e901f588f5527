#include <iostream>
#include <orthant/nonsmooth/convex.hpp>

using namespace orthant;

int main() {
  // The centre of the smallest circle around three towns, east of the river at x = 3.
  const Matrix towns{{0, 4, 0}, {0, 0, 3}};
  const auto farthest = [&](ConstVectorView x, VectorView subgradient) {
    double largest = 0;
    for (Index k = 0; k < towns.cols(); ++k) {
      const double distance = std::hypot(x[0] - towns(0, k), x[1] - towns(1, k));
      if (distance <= largest) continue;
      largest = distance;
      for (const Index i : {0, 1}) subgradient[i] = (x[i] - towns(i, k)) / distance;
    }
    return largest;
  };
  const auto [x, report] = minimize_convex({.value_and_gradient = farthest}, Vector(2), {.lower = {3, -1e20}}, {});
  std::cout << "radius " << report.objective << ", and none below " << report.lower_bound << '\n';
  return report.converged() && std::abs(x[1] - 1.5) < 1e-5 ? 0 : 1;
}
