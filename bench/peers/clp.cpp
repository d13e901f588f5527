// Clp's simplex methods, with presolve. The variant "dual" forces that one.
#include <ClpConfig.h>

#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <algorithm>
#include <string_view>

#include "peer.hpp"

const char* peer_version() { return CLP_VERSION; }

int peer_solve_linear_program(std::int64_t m, std::int64_t n, const int* offsets, const int* rows, const double* values,
                              const double* c, const double* bounds, const char* variant, double time_limit,
                              double* x) {
  ClpSimplex model;
  model.setLogLevel(0);
  model.loadProblem(static_cast<int>(n), static_cast<int>(m), offsets, rows, values, bounds, bounds + n, c,
                    bounds + 2 * n, bounds + 2 * n + m);
  model.setMaximumWallSeconds(time_limit);
  ClpSolve options;
  options.setSolveType(std::string_view(variant) == "dual" ? ClpSolve::useDual : ClpSolve::automatic);
  model.initialSolve(options);
  std::copy_n(model.primalColumnSolution(), n, x);
  return model.isProvenOptimal() ? 1 : 0;
}
