#include <iostream>
#include <orthant/constrained/dual.hpp>
#include <orthant/constrained/sets.hpp>

using namespace orthant;

int main() {
  // Three plants with quadratic costs share a demand of 7.
  const Objective cost = quadratic_objective(SparseMatrix::from_diagonal(Vector{1, 2, 4}), Vector(3));
  const auto [x, report] = minimize_over(cost, oracle::simplex(7), Vector(3));
  std::cout << x[0] << ' ' << x[1] << ' ' << x[2] << ", within " << report.duality_gap.value_or(0) << '\n';

  // Or each decides alone, and a price makes them agree.
  std::vector<Subproblem> plants;
  for (const double slope : {1.0, 2.0, 4.0})
    plants.push_back({.objective = quadratic_objective(Matrix{{slope}}, {0}), .A = Matrix{{1}}, .lower = {0}});
  const double price = minimize_separable(plants, Vector{7}, Vector{7}).report.multipliers.rows[0];
  std::cout << "at a price of " << price << '\n';
  return std::abs(x[0] - 4) < 1e-3 && std::abs(price - 4) < 1e-6 ? 0 : 1;
}
