#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  // The lowest modes of a square drum. The second and third have the same frequency.
  const orthant::SparseMatrix A = orthant::gallery::poisson2d(60);
  const orthant::Eigenpairs modes = orthant::eigs(A, {.count = 3, .which = orthant::Which::smallest});
  for (const double value : modes.values) std::cout << value << '\n';

  const orthant::SingularTriplets top = orthant::truncated_svd(A, {.count = 1});
  // The spectrum is symmetric about 4.
  return std::abs(modes.values[1] - modes.values[2]) + std::abs(modes.values[0] + top.values[0] - 8) < 1e-10 ? 0 : 1;
}
