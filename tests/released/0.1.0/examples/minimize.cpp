#include <cmath>
#include <iostream>
#include <orthant/smooth/minimize.hpp>

using namespace orthant;

int main() {
  // The entropy of a die, negated. Outside x > 0 it is NaN, which shortens the step.
  const Objective f{.value_and_gradient = [](ConstVectorView x, VectorView gradient) {
    double value = 0;
    for (Index i = 0; i < x.size(); ++i) {
      value += x[i] * std::log(x[i]);
      gradient[i] = std::log(x[i]) + 1;
    }
    return value;
  }};
  const Vector fair(6, 1.0 / 6);
  if (!check_derivatives(f, fair).passed()) return 1;

  const auto [x, report] = minimize(f, fair);
  std::cout << report.method << ": " << x[0] << " after " << report.iterations << " iterations\n";

  // The probabilities sum to 1, and the mean throw is 4.
  const Matrix A{{1, 1, 1, 1, 1, 1}, {1, 2, 3, 4, 5, 6}};
  const Minimum loaded = minimize(f, fair, A, Vector{1, 4}, {.method = MinimizeMethod::newton});
  std::cout << "a six has probability " << loaded.x[5] << '\n';
  return std::abs(x[0] - std::exp(-1)) < 1e-8 && std::abs(loaded.x[5] - 0.2468) < 1e-4 ? 0 : 1;
}
