#include <iostream>
#include <orthant/nonsmooth/smooth_terms.hpp>
#include <orthant/nonsmooth/splitting.hpp>

using namespace orthant;

int main() {
  // Denoise by total variation: |y - signal|^2 / 2 + 0.5 |z|_1, where z holds the differences of y.
  const Vector signal{0.1, -0.1, 5.1, 4.9};
  const SplitProblem problem{.f = {.smooth = least_squares_objective(SparseMatrix::identity(4), signal)},
                             .g = {.nonsmooth = prox::l1(0.5)},
                             .A = Matrix{{-1, 1, 0, 0}, {0, -1, 1, 0}, {0, 0, -1, 1}},
                             .c = Vector(3)};
  const auto [y, z, report] = minimize_split(problem);
  std::cout << y[0] << ' ' << y[1] << ' ' << y[2] << ' ' << y[3] << '\n';
  return report.converged() && z[0] == 0 && std::abs(z[1] - 4.5) < 1e-6 ? 0 : 1;
}
