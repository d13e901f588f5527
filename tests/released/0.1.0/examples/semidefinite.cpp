#include <iostream>
#include <orthant/conic/semidefinite_program.hpp>

using namespace orthant;

int main() {
  // The largest eigenvalue of F0 = [2 1; 1 2] is the least t for which t I - F0 is positive semidefinite.
  // An entry is {matrix, block, row, column, value}.
  const SemidefiniteProgram program{
      .c = {1},
      .blocks = {2},
      .entries = {{0, 0, 0, 0, 2}, {0, 0, 0, 1, 1}, {0, 0, 1, 1, 2}, {1, 0, 0, 0, 1}, {1, 0, 1, 1, 1}}};
  const auto [x, report] = optimize(program);
  std::cout << "t = " << x[0] << ", with a gap of " << report.duality_gap << '\n';
  return std::abs(x[0] - 3) < 1e-6 ? 0 : 1;
}
