#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  const orthant::SparseMatrix A = orthant::gallery::poisson2d(100);
  const orthant::Vector b(A.rows(), 1.0);

  const auto [x, report] = orthant::solve(A, b);
  std::cout << report.method << ", backward error " << report.backward_error << '\n';
  return report.converged() ? 0 : 1;
}
