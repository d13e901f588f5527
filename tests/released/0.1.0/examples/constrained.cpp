#include <iostream>
#include <numbers>
#include <orthant/constrained/nonlinear_program.hpp>

using namespace orthant;

int main() {
  // The can of radius x[0] and height x[1] that holds a litre with the least metal.
  using std::numbers::pi;
  const NonlinearProgram can{
      .objective = {.value = [](ConstVectorView x) { return 2 * pi * x[0] * (x[0] + x[1]); }},
      .constraints = {.count = 1, .values = [](ConstVectorView x, VectorView c) { c[0] = pi * x[0] * x[0] * x[1]; }},
      .constraint_lower = {1000},
      .linear = {.lower = {1, 1}}};
  const auto [x, report] = minimize_constrained(can, Vector{1, 1});
  std::cout << x[0] << " by " << x[1] << " cm; another ml takes " << report.multipliers.constraints[0] << " cm^2\n";
  return std::abs(x[1] - 2 * x[0]) < 1e-4 && check_kkt(can, x).residuals.worst() < 1e-5 ? 0 : 1;
}
