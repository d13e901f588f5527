#include <algorithm>
#include <cmath>
#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  // A square metre of steel, 2 cm thick and clamped along one edge, under its own weight.
  const auto plate = orthant::gallery::problem("plate", 10, {.parameter = 0.02, .shuffle = true});
  const orthant::Vector x = orthant::SparseCholesky(plate.A).solve(plate.b);

  const double sag = -*std::min_element(x.begin(), x.end());
  std::cout << plate.A.rows() << " unknowns; the free edge sags by " << 1000 * sag << " mm\n";
  return std::abs(sag - 1.29e-3) < 1e-4 ? 0 : 1;  // thin-plate theory gives 1.29 mm
}
