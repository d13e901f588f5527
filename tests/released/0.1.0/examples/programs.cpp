#include <iostream>
#include <orthant/conic/quadratic_program.hpp>

using namespace orthant;

int main() {
  // The portfolio of least variance that is fully invested and earns at least 8%.
  QpSolver solver({.Q = Matrix{{0.08, 0.01, 0}, {0.01, 0.04, 0}, {0, 0, 0.002}},
                   .c = {0, 0, 0},
                   .A = Matrix{{1, 1, 1}, {0.12, 0.09, 0.02}},
                   .row_lower = {1, 0.08},
                   .row_upper = {1, 1e20},
                   .lower = {0, 0, 0}});
  const auto [x, report] = solver.solve();
  std::cout << x[0] << ' ' << x[1] << ' ' << x[2] << ", price of return " << report.row_multipliers[1] << '\n';

  // No asset earns 15%, and the certificate proves that no mix does.
  solver.program().row_lower[1] = 0.15;
  const QpReport greedy = solver.solve().report;
  std::cout << to_string(greedy.status) << ": " << greedy.certificate[0] << ' ' << greedy.certificate[1] << '\n';
  return report.converged() && greedy.status == Status::primal_infeasible ? 0 : 1;
}
