#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  // The point nearest to f whose entries sum to 1.
  const auto H = orthant::Matrix::identity(3);
  const orthant::Matrix A{{1, 1, 1}};
  const auto [x, y, report] = orthant::solve_kkt(H, A, orthant::Vector{3, 2, 2}, orthant::Vector{1});
  std::cout << report.method << ": x[0] = " << x[0] << ", multiplier " << y[0] << '\n';

  // (I + A^T A) z = 4 ones, without forming the matrix.
  const orthant::Vector ones(3, 1.0);
  const auto z =
      orthant::solve(orthant::DiagonalPlusLowRank{ones, orthant::transpose(A), A}, orthant::Vector(3, 4.0)).x;
  return std::abs(x[0] - 1) + std::abs(y[0] - 2) + std::abs(z[0] - 1) < 1e-14 ? 0 : 1;
}
