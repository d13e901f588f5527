// What the bindings are compared with: solve SIZE RUNS, on their matrix and through the shared library.
#include "orthant/linear/solve.hpp"

#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>

#include "orthant/dense/products.hpp"

using namespace orthant;

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const Index n = std::stol(argv[1]);
  const int runs = std::stoi(argv[2]);
  Matrix A(n, n);
  for (Index j = 1; j <= n; ++j) {
    for (Index i = 1; i <= n; ++i) A(i - 1, j - 1) = std::sin(static_cast<double>(i * (i + j) * j + i));
  }
  const Vector b(n, 1.0);
  Vector x = solve(A, b).x;
  const auto start = std::chrono::steady_clock::now();
  for (int run = 0; run < runs; ++run) x = solve(A, b).x;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  double residual = 0;
  double largest = 0;
  for (const double image : product(A, x)) residual = std::max(residual, std::abs(image - 1));
  for (const double entry : x) largest = std::max(largest, std::abs(entry));
  std::printf(R"({"benchmarks": [{"real_time": %g, "error": %g}]})", elapsed.count() / runs,
              residual / largest / static_cast<double>(n));
  return 0;
} catch (...) {
  return 1;
}
