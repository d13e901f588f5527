// A sum in twice the working precision: its rounded value, and the rounding errors so far (Ogita, Rump and Oishi).
#pragma once

#include <cmath>

namespace orthant {

struct AccurateSum {
  double high = 0;
  double low = 0;

  void add(double term, double term_error = 0) {
    const double sum = high + term;
    const double taken = sum - high;
    low += (high - (sum - taken)) + (term - taken) + term_error;
    high = sum;
  }
  void add_product(double a, double b) { add(a * b, std::fma(a, b, -(a * b))); }
};

}  // namespace orthant
