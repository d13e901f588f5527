// CSDP. It takes its settings from a file in the current folder, and swaps the words primal and dual.
#include <algorithm>
#include <chrono>
#include <cstdio>

#include "peer.hpp"

extern "C" {
#include <csdp/declarations.h>
}

// Its headers name none, and there has been no release since.
const char* peer_version() { return "6.2"; }

int peer_solve_semidefinite(char* path, double* x, double* seconds) {
  int n = 0;
  int m = 0;
  blockmatrix C{};
  blockmatrix X{};
  blockmatrix Z{};
  double* a = nullptr;
  double* y = nullptr;
  constraintmatrix* constraints = nullptr;
  if (read_prob(path, &n, &m, &C, &a, &constraints, 0) != 0) return 0;
  double primal = 0;
  double dual = 0;
  const auto start = std::chrono::steady_clock::now();
  initsoln(n, m, C, a, constraints, &X, &y, &Z);
  const int code = easy_sdp(n, m, C, a, constraints, 0, &X, &y, &Z, &primal, &dual);
  *seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  std::copy_n(y + 1, m, x);
  free_prob(n, m, C, a, constraints, X, y, Z);
  return code == 1 ? 2 : (code == 2 ? 1 : 0);
}
