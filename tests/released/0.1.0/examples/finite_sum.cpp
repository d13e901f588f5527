#include <cmath>
#include <iostream>
#include <orthant/smooth/finite_sum.hpp>

using namespace orthant;

int main() {
  // Term i is (x - i)^2 / 2, so the minimum is the mean of 0, ..., 999.
  const auto batch = [](ConstVectorView x, ConstIndexView terms, VectorView gradient) {
    double value = gradient[0] = 0;
    for (const Index i : terms) {
      const double gap = x[0] - static_cast<double>(i);
      value += gap * gap / 2 / static_cast<double>(terms.size());
      gradient[0] += gap / static_cast<double>(terms.size());
    }
    return value;
  };
  const auto [x, report] =
      minimize_sum({1000, batch}, Vector{0}, {.step_size = 0.1, .batch_size = 50, .averaging = true});
  std::cout << x[0] << " after " << report.iterations << " epochs\n";
  return std::abs(x[0] - 499.5) < 1 ? 0 : 1;
}
