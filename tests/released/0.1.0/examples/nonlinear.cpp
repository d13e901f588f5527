#include <cmath>
#include <iostream>
#include <orthant/smooth/residuals.hpp>
#include <orthant/smooth/scalar.hpp>

using namespace orthant;

int main() {
  // Fit a exp(-k t) to measurements at t = 0, 1, 2, ...
  const Vector y{10.1, 6.0, 3.7, 2.2, 1.4};
  const auto misfit = [&](ConstVectorView p, VectorView r) {
    for (Index t = 0; t < y.size(); ++t) r[t] = p[0] * std::exp(-p[1] * static_cast<double>(t)) - y[t];
  };
  const ResidualSolution fit = nonlinear_least_squares({y.size(), misfit}, Vector{1, 1});
  std::cout << "k = " << fit.x[1] << " +- " << fit.report.standard_errors[1] << '\n';

  // When has it fallen to 1?
  const auto excess = [&](double t) { return fit.x[0] * std::exp(-fit.x[1] * t) - 1; };
  const auto [time, report] = find_root({excess}, Interval{0, 10});
  std::cout << "at t = " << time << ", by " << report.method << '\n';
  return std::abs(fit.x[1] - 0.5) < 0.01 && std::abs(excess(time)) < 1e-10 ? 0 : 1;
}
