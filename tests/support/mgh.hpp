// The 35 sums of squares of More, Garbow and Hillstrom (ACM TOMS 7, 1981), with their standard starts.
#pragma once

#include <complex>
#include <functional>
#include <string>
#include <vector>

namespace orthant::testing {

using Complexes = std::vector<std::complex<double>>;

struct MghProblem {
  std::string name;
  std::vector<double> start;
  /// The published minimum, to six digits. Where there is a second, local one, the higher.
  double minimum;
  std::function<Complexes(const Complexes&)> residuals;

  /// The sum of squares, and its gradient by complex steps.
  double evaluate(const double* x, double* gradient) const;
  [[nodiscard]] bool is_solved_by(double value) const { return value <= minimum * (1 + 1e-5) + 1e-10; }
};

const std::vector<MghProblem>& mgh_problems();

}  // namespace orthant::testing
