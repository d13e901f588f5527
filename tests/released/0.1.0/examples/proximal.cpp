#include <iostream>
#include <orthant/nonsmooth/composite.hpp>
#include <orthant/nonsmooth/smooth_terms.hpp>

using namespace orthant;

int main() {
  const Objective misfit = least_squares_objective(Matrix{{1, 0, 1}, {0, 1, 1}}, {1, 1});

  // The l1 norm picks the one column that explains both rows.
  const auto [x, report] = minimize_composite(misfit, prox::l1(0.1), Vector(3));
  std::cout << x[0] << ' ' << x[1] << ' ' << x[2] << " after " << report.iterations << " iterations\n";

  // A set takes the same place: here the best mix with weights that sum to 0.5.
  const Vector mix = minimize_composite(misfit, prox::simplex(0.5), Vector(3)).x;
  return x[0] == 0 && std::abs(x[2] - 0.95) < 1e-6 && std::abs(mix[2] - 0.5) < 1e-6 ? 0 : 1;
}
