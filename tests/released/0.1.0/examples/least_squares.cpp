#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  // The third column is the sum of the others, so many x fit equally well.
  const orthant::Matrix A{{1, 0, 1}, {1, 1, 2}, {1, 2, 3}, {1, 3, 4}};
  const orthant::Vector b{1.1, 1.9, 2.9, 4.1};

  const auto [x, report] = orthant::least_squares(A, b);
  std::cout << "rank " << report.rank.value_or(0) << ", residual " << report.residual_norm << '\n';

  // The shortest of them is orthogonal to the null vector (1, 1, -1).
  return report.converged() && std::abs(x[0] + x[1] - x[2]) < 1e-14 ? 0 : 1;
}
