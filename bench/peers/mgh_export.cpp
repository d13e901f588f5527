// The More-Garbow-Hillstrom problems for ctypes, so that SciPy minimises the very same functions.
#include <algorithm>

#include "support/mgh.hpp"

using orthant::testing::mgh_problems;

#pragma GCC visibility push(default)
extern "C" {

/// Returns the number of variables, or 0 past the last problem.
std::size_t mgh_start(std::size_t problem, double* x) {
  if (problem >= mgh_problems().size()) return 0;
  const std::vector<double>& start = mgh_problems()[problem].start;
  std::copy(start.begin(), start.end(), x);
  return start.size();
}

/// Returns whether x solves the problem.
int mgh_evaluate(std::size_t problem, const double* x, double* value, double* gradient) {
  *value = mgh_problems()[problem].evaluate(x, gradient);
  return mgh_problems()[problem].is_solved_by(*value) ? 1 : 0;
}
}
#pragma GCC visibility pop
