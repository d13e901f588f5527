#include <cmath>
#include <iostream>
#include <orthant/smooth/centering.hpp>

using namespace orthant;

int main() {
  // The triangle x > 0, y > 0, x + y < 3.
  const Vector center = analytic_center(Matrix{{-1, 0}, {0, -1}, {1, 1}}, Vector{0, 0, 3}).x;

  // Three units go from node 0 to node 2, directly or through node 1.
  const IndexVector tails{0, 0, 1};
  const IndexVector heads{2, 1, 2};
  const auto square = [](Index /*arc*/, double flow) { return ArcCost{flow * flow, 2 * flow, 2}; };
  const Vector flows = minimize_flow({tails, heads, Vector{3, 0, -3}, square}).x;

  std::cout << "centre (" << center[0] << ", " << center[1] << "), direct flow " << flows[0] << '\n';
  return std::abs(center[0] - 1) + std::abs(flows[0] - 2) < 1e-8 ? 0 : 1;
}
