#include <iostream>
#include <orthant/orthant.hpp>

int main() {
  const orthant::Matrix A{{4, 1}, {1, 3}};

  const orthant::DenseCholesky factor(A);
  const orthant::Vector x = factor.solve(orthant::Vector{6, 7});
  const double determinant = std::exp(factor.log_determinant().log_abs);

  const auto [values, vectors] = orthant::symmetric_eigen(A);
  std::cout << "x = (" << x[0] << ", " << x[1] << "), eigenvalues " << values[0] << " and " << values[1] << '\n';
  return std::abs(x[1] - 2) < 1e-14 && std::abs(values[0] * values[1] - determinant) < 1e-13 ? 0 : 1;
}
