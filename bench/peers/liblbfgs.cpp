// libLBFGS. The variant is its memory, and the tolerance is on |g| / max(1, |x|).
#include <lbfgs.h>

#include <algorithm>
#include <string>

#include "nonlinear/problem.hpp"
#include "peer.hpp"

using orthant::bench::NonlinearProblem;

// Its header names none, and there has been no release since.
const char* peer_version() { return "1.10"; }

int peer_minimize(NonlinearProblem* problem, double tolerance, const char* variant, std::int64_t runs, double* x,
                  double* /*y*/) {
  lbfgs_parameter_t settings;
  lbfgs_parameter_init(&settings);
  settings.m = std::stoi(variant);
  settings.epsilon = tolerance;
  const auto evaluate = [](void* data, const double* at, double* g, int /*n*/, double /*step*/) {
    return static_cast<NonlinearProblem*>(data)->objective(at, g);
  };
  while (runs-- > 0) {
    std::ranges::copy(problem->start, x);
    lbfgs(problem->size(), x, nullptr, evaluate, nullptr, problem, &settings);
  }
  return 1;
}
