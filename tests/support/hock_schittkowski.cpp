#include "hock_schittkowski.hpp"

#include <cmath>
#include <numbers>

namespace orthant::testing {
namespace {

constexpr double none = std::numeric_limits<double>::infinity();
constexpr double root2 = std::numbers::sqrt2;

/// A value whose gradient is p times that of a plus q times that of b.
[[gnu::noinline]] Dual chained(double value, double p, const Dual& a, double q = 0, const Dual& b = {}) {
  Dual result(value);
  for (std::size_t j = 0; j < result.gradient.size(); ++j) result.gradient[j] = p * a.gradient[j] + q * b.gradient[j];
  return result;
}

Dual operator+(const Dual& a, const Dual& b) { return chained(a.value + b.value, 1, a, 1, b); }
Dual operator-(const Dual& a, const Dual& b) { return chained(a.value - b.value, 1, a, -1, b); }
Dual operator-(const Dual& a) { return chained(-a.value, -1, a); }
Dual operator*(const Dual& a, const Dual& b) { return chained(a.value * b.value, b.value, a, a.value, b); }
Dual operator/(const Dual& a, const Dual& b) {
  return chained(a.value / b.value, 1 / b.value, a, -a.value / b.value / b.value, b);
}
Dual sq(const Dual& a) { return a * a; }
Dual cube(const Dual& a) { return a * a * a; }
Dual sin(const Dual& a) { return chained(std::sin(a.value), std::cos(a.value), a); }
Dual exp(const Dual& a) { return chained(std::exp(a.value), std::exp(a.value), a); }
Dual log(const Dual& a) { return chained(std::log(a.value), 1 / a.value, a); }

using X = const Dual*;  // counted from 1, as in the book
using List = std::vector<Dual>;
using Problems = std::vector<HockSchittkowski>;

Dual rosenbrock(X x) { return 100 * sq(x[2] - sq(x[1])) + sq(1 - x[1]); }
Dual product_of_five(X x) { return x[1] * x[2] * x[3] * x[4] * x[5]; }
List on_sphere(X x, const Dual& objective) {
  return {objective, sq(x[1]) + sq(x[2]) + sq(x[3]) + sq(x[4]) + sq(x[5]) - 10, x[2] * x[3] - 5 * x[4] * x[5],
          cube(x[1]) + cube(x[2]) + 1};
}

// clang-format off
Problems in_two_variables() {
  return {
    {1, 0, {-2, 1}, {-none, -1.5}, {}, 0, [](X x) { return List{rosenbrock(x)}; }},
    {3, 0, {10, 1}, {-none, 0}, {}, 0, [](X x) { return List{x[2] + 1e-5 * sq(x[2] - x[1])}; }},
    {4, 8.0 / 3, {1.125, 0.125}, {1, 0}, {}, 0, [](X x) { return List{cube(x[1] + 1) / 3 + x[2]}; }},
    {5, -std::numbers::sqrt3 / 2 - std::numbers::pi / 3, {0, 0}, {-1.5, -3}, {4, 3}, 0,
     [](X x) { return List{sin(x[1] + x[2]) + sq(x[1] - x[2]) - 1.5 * x[1] + 2.5 * x[2] + 1}; }},
    {6, 0, {-1.2, 1}, {}, {}, 1, [](X x) { return List{sq(1 - x[1]), 10 * (x[2] - sq(x[1]))}; }},
    {7, -std::numbers::sqrt3, {2, 2}, {}, {}, 1,
     [](X x) { return List{log(1 + sq(x[1])) - x[2], sq(1 + sq(x[1])) + sq(x[2]) - 4}; }},
    {10, -1, {-10, 10}, {}, {}, 0,
     [](X x) { return List{x[1] - x[2], 1 - 3 * sq(x[1]) + 2 * x[1] * x[2] - sq(x[2])}; }},
    {11, -8.498464223, {4.9, 0.1}, {}, {}, 0, [](X x) { return List{sq(x[1] - 5) + sq(x[2]) - 25, x[2] - sq(x[1])}; }},
    {12, -30, {0, 0}, {}, {}, 0,
     [](X x) { return List{sq(x[1]) / 2 + sq(x[2]) - x[1] * x[2] - 7 * (x[1] + x[2]), 25 - 4 * sq(x[1]) - sq(x[2])}; }},
    {14, 9 - 2.875 * std::sqrt(7), {2, 2}, {}, {}, 1,
     [](X x) { return List{sq(x[1] - 2) + sq(x[2] - 1), x[1] - 2 * x[2] + 1, 1 - sq(x[1]) / 4 - sq(x[2])}; }},
    {15, 306.5, {-2, 1}, {}, {0.5, none}, 0, [](X x) { return List{rosenbrock(x), x[1] * x[2] - 1, x[1] + sq(x[2])}; }},
    {18, 5, {2, 2}, {2, 0}, {50, 50}, 0,
     [](X x) { return List{0.01 * sq(x[1]) + sq(x[2]), x[1] * x[2] - 25, sq(x[1]) + sq(x[2]) - 25}; }},
    {19, -6961.81381, {20.1, 5.84}, {13, 0}, {100, 100}, 0, [](X x) {
       return List{cube(x[1] - 10) + cube(x[2] - 20), sq(x[1] - 5) + sq(x[2] - 5) - 100,
                   82.81 - sq(x[2] - 5) - sq(x[1] - 6)}; }},
    {22, 1, {2, 2}, {}, {}, 0, [](X x) { return List{sq(x[1] - 2) + sq(x[2] - 1), 2 - x[1] - x[2], x[2] - sq(x[1])}; }},
    {23, 2, {3, 1}, {-50, -50}, {50, 50}, 0, [](X x) {
       return List{sq(x[1]) + sq(x[2]), x[1] + x[2] - 1, sq(x[1]) + sq(x[2]) - 1, 9 * sq(x[1]) + sq(x[2]) - 9,
                   sq(x[1]) - x[2], sq(x[2]) - x[1]}; }},
  };
}

Problems in_three_or_four() {
  return {
    {26, 0, {-2.6, 2, 2}, {}, {}, 1,
     [](X x) { return List{sq(x[1] - x[2]) + sq(sq(x[2] - x[3])), (1 + sq(x[2])) * x[1] + sq(sq(x[3])) - 3}; }},
    {27, 0.04, {2, 2, 2}, {}, {}, 1,
     [](X x) { return List{0.01 * sq(x[1] - 1) + sq(x[2] - sq(x[1])), x[1] + sq(x[3]) + 1}; }},
    {29, -16 * root2, {1, 1, 1}, {}, {}, 0,
     [](X x) { return List{-x[1] * x[2] * x[3], 48 - sq(x[1]) - 2 * sq(x[2]) - 4 * sq(x[3])}; }},
    {32, 1, {0.1, 0.7, 0.2}, {0, 0, 0}, {}, 1, [](X x) {
       return List{sq(x[1] + 3 * x[2] + x[3]) + 4 * sq(x[1] - x[2]), 1 - x[1] - x[2] - x[3],
                   6 * x[2] + 4 * x[3] - cube(x[1]) - 3}; }},
    {34, -std::log(std::numbers::ln10), {0, 1.05, 2.9}, {0, 0, 0}, {100, 100, 10}, 0,
     [](X x) { return List{-x[1], x[2] - exp(x[1]), x[3] - exp(x[2])}; }},
    {37, -3456, {10, 10, 10}, {0, 0, 0}, {42, 42, 42}, 0,
     [](X x) { return List{-x[1] * x[2] * x[3], 72 - x[1] - 2 * (x[2] + x[3]), x[1] + 2 * (x[2] + x[3])}; }},
    {38, 0, {-3, -1, -3, -1}, {-10, -10, -10, -10}, {10, 10, 10, 10}, 0, [](X x) {
       return List{rosenbrock(x) + 90 * sq(x[4] - sq(x[3])) + sq(1 - x[3]) + 10.1 * (sq(x[2] - 1) + sq(x[4] - 1)) +
                   19.8 * (x[2] - 1) * (x[4] - 1)}; }},
    {39, -1, {2, 2, 2, 2}, {}, {}, 2,
     [](X x) { return List{-x[1], x[2] - cube(x[1]) - sq(x[3]), sq(x[1]) - x[2] - sq(x[4])}; }},
    {40, -0.25, {0.8, 0.8, 0.8, 0.8}, {}, {}, 3, [](X x) {
       return List{-x[1] * x[2] * x[3] * x[4], cube(x[1]) + sq(x[2]) - 1, sq(x[1]) * x[4] - x[3], sq(x[4]) - x[2]}; }},
    {43, -44, {0, 0, 0, 0}, {}, {}, 0, [](X x) {
       const Dual squares = sq(x[1]) + sq(x[2]) + sq(x[3]) + sq(x[4]);
       return List{squares + sq(x[3]) - 5 * (x[1] + x[2]) - 21 * x[3] + 7 * x[4], 8 - squares - x[1] + x[2] - x[3] + x[4],
                   10 - squares - sq(x[2]) - sq(x[4]) + x[1] + x[4],
                   5 - squares - sq(x[1]) + sq(x[4]) - 2 * x[1] + x[2] + x[4]}; }},
    {60, 0.03256820025, {2, 2, 2}, {-10, -10, -10}, {10, 10, 10}, 1, [](X x) {
       return List{sq(x[1] - 1) + sq(x[1] - x[2]) + sq(sq(x[2] - x[3])),
                   x[1] * (1 + sq(x[2])) + sq(sq(x[3])) - 4 - 3 * root2}; }},
    {61, -143.6461422, {0, 0, 0}, {}, {}, 2, [](X x) {
       return List{4 * sq(x[1]) + 2 * (sq(x[2]) + sq(x[3])) - 33 * x[1] + 16 * x[2] - 24 * x[3],
                   3 * x[1] - 2 * sq(x[2]) - 7, 4 * x[1] - sq(x[3]) - 11}; }},
    {63, 961.7151721, {2, 2, 2}, {0, 0, 0}, {}, 2, [](X x) {
       return List{1000 - sq(x[1]) - 2 * sq(x[2]) - sq(x[3]) - x[1] * (x[2] + x[3]), 8 * x[1] + 14 * x[2] + 7 * x[3] - 56,
                   sq(x[1]) + sq(x[2]) + sq(x[3]) - 25}; }},
    {64, 6299.842428, {1, 1, 1}, {1e-5, 1e-5, 1e-5}, {}, 0, [](X x) {
       return List{5 * x[1] + 50000 / x[1] + 20 * x[2] + 72000 / x[2] + 10 * x[3] + 144000 / x[3],
                   1 - 4 / x[1] - 32 / x[2] - 120 / x[3]}; }},
    {65, 0.9535288567, {-5, 5, 0}, {-4.5, -4.5, -5}, {4.5, 4.5, 5}, 0, [](X x) {
       return List{sq(x[1] - x[2]) + sq(x[1] + x[2] - 10) / 9 + sq(x[3] - 5), 48 - sq(x[1]) - sq(x[2]) - sq(x[3])}; }},
    {71, 17.0140173, {1, 5, 5, 1}, {1, 1, 1, 1}, {5, 5, 5, 5}, 1, [](X x) {
       return List{x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3], sq(x[1]) + sq(x[2]) + sq(x[3]) + sq(x[4]) - 40,
                   x[1] * x[2] * x[3] * x[4] - 25}; }},
    {74, 5126.4981, {0, 0, 0, 0}, {0, 0, -0.55, -0.55}, {1200, 1200, 0.55, 0.55}, 3, [](X x) {
       return List{3 * x[1] + 1e-6 * cube(x[1]) + 2 * x[2] + 2e-6 / 3 * cube(x[2]),
                   1000 * (sin(-x[3] - 0.25) + sin(-x[4] - 0.25)) + 894.8 - x[1],
                   1000 * (sin(x[3] - 0.25) + sin(x[3] - x[4] - 0.25)) + 894.8 - x[2],
                   1000 * (sin(x[4] - 0.25) + sin(x[4] - x[3] - 0.25)) + 1294.8,
                   x[4] - x[3] + 0.55, x[3] - x[4] + 0.55}; }},
  };
}

Problems in_five_or_more() {
  return {
    {46, 0, {root2 / 2, 1.75, 0.5, 2, 2}, {}, {}, 2, [](X x) {
       return List{sq(x[1] - x[2]) + sq(x[3] - 1) + sq(sq(x[4] - 1)) + sq(cube(x[5] - 1)),
                   sq(x[1]) * x[4] + sin(x[4] - x[5]) - 1, x[2] + sq(sq(x[3]) * x[4]) - 2}; }},
    {77, 0.24150513, {2, 2, 2, 2, 2}, {}, {}, 2, [](X x) {
       return List{sq(x[1] - 1) + sq(x[1] - x[2]) + sq(x[3] - 1) + sq(sq(x[4] - 1)) + sq(cube(x[5] - 1)),
                   sq(x[1]) * x[4] + sin(x[4] - x[5]) - 2 * root2, x[2] + sq(sq(x[3]) * x[4]) - 8 - root2}; }},
    {78, -2.91970041, {-2, 1.5, 2, -1, -1}, {}, {}, 3, [](X x) { return on_sphere(x, product_of_five(x)); }},
    {79, 0.0787768209, {2, 2, 2, 2, 2}, {}, {}, 3, [](X x) {
       return List{sq(x[1] - 1) + sq(x[1] - x[2]) + sq(x[2] - x[3]) + sq(sq(x[3] - x[4])) + sq(sq(x[4] - x[5])),
                   x[1] + sq(x[2]) + cube(x[3]) - 2 - 3 * root2, x[2] - sq(x[3]) + x[4] + 2 - 2 * root2,
                   x[1] * x[5] - 2}; }},
    {80, 0.0539498478, {-2, 2, 2, -1, -1}, {-2.3, -2.3, -3.2, -3.2, -3.2}, {2.3, 2.3, 3.2, 3.2, 3.2}, 3,
     [](X x) { return on_sphere(x, exp(product_of_five(x))); }},
    {100, 680.6300573, {1, 2, 0, 4, 0, 1, 1}, {}, {}, 0, [](X x) {
       return List{sq(x[1] - 10) + 5 * sq(x[2] - 12) + sq(sq(x[3])) + 3 * sq(x[4] - 11) + 10 * sq(cube(x[5])) +
                       7 * sq(x[6]) + sq(sq(x[7])) - 4 * x[6] * x[7] - 10 * x[6] - 8 * x[7],
                   127 - 2 * sq(x[1]) - 3 * sq(sq(x[2])) - x[3] - 4 * sq(x[4]) - 5 * x[5],
                   282 - 7 * x[1] - 3 * x[2] - 10 * sq(x[3]) - x[4] + x[5],
                   196 - 23 * x[1] - sq(x[2]) - 6 * sq(x[6]) + 8 * x[7],
                   3 * x[1] * x[2] - 4 * sq(x[1]) - sq(x[2]) - 2 * sq(x[3]) - 5 * x[6] + 11 * x[7]}; }},
    {113, 24.3062091, {2, 3, 5, 5, 1, 2, 7, 3, 6, 10}, {}, {}, 0, [](X x) {
       return List{sq(x[1]) + sq(x[2]) + x[1] * x[2] - 14 * x[1] - 16 * x[2] + sq(x[3] - 10) + 4 * sq(x[4] - 5) +
                       sq(x[5] - 3) + 2 * sq(x[6] - 1) + 5 * sq(x[7]) + 7 * sq(x[8] - 11) + 2 * sq(x[9] - 10) +
                       sq(x[10] - 7) + 45,
                   105 - 4 * x[1] - 5 * x[2] + 3 * x[7] - 9 * x[8], 8 * x[2] - 10 * x[1] + 17 * x[7] - 2 * x[8],
                   8 * x[1] - 2 * x[2] - 5 * x[9] + 2 * x[10] + 12,
                   120 - 3 * sq(x[1] - 2) - 4 * sq(x[2] - 3) - 2 * sq(x[3]) + 7 * x[4],
                   40 - 5 * sq(x[1]) - 8 * x[2] - sq(x[3] - 6) + 2 * x[4],
                   30 - sq(x[1] - 8) / 2 - 2 * sq(x[2] - 4) - 3 * sq(x[5]) + x[6],
                   2 * x[1] * x[2] - sq(x[1]) - 2 * sq(x[2] - 2) - 14 * x[5] + 6 * x[6],
                   3 * x[1] - 6 * x[2] - 12 * sq(x[9] - 8) + 7 * x[10]}; }},
  };
}
// clang-format on

}  // namespace

const std::vector<Dual>& HockSchittkowski::at(const double* x) const {
  if (!last_x.empty() && std::equal(last_x.begin(), last_x.end(), x)) return last_result;
  last_x.assign(x, x + start.size());
  std::array<Dual, 11> variables;
  for (std::size_t j = 0; j < start.size(); ++j) {
    variables[j + 1].value = x[j];
    variables[j + 1].gradient[j] = 1;
  }
  return last_result = formulas(variables.data());
}

NonlinearProgram HockSchittkowski::program() const {
  NonlinearProgram made{.linear = {.lower = Vector(ConstVectorView(lower)), .upper = Vector(ConstVectorView(upper))}};
  made.objective.value_and_gradient = [this](ConstVectorView x, VectorView gradient) {
    const Dual& objective = at(x.data())[0];
    std::copy_n(objective.gradient.data(), x.size(), gradient.data());
    return objective.value;
  };
  const Index count = std::ssize(at(start.data())) - 1;
  if (count == 0) return made;
  made.constraints.count = count;
  made.constraints.values = [this](ConstVectorView x, VectorView c) {
    const Dual* constraints = at(x.data()).data() + 1;
    for (Index i = 0; i < c.size(); ++i) c[i] = constraints[i].value;
  };
  made.constraints.jacobian = [this, count](ConstVectorView x) {
    const Dual* constraints = at(x.data()).data() + 1;
    auto J = Matrix::uninitialized(count, x.size());
    for (Index i = 0; i < count; ++i) {
      for (Index j = 0; j < x.size(); ++j) J(i, j) = constraints[i].gradient[static_cast<std::size_t>(j)];
    }
    return J;
  };
  made.constraint_lower = Vector(count);
  made.constraint_upper = Vector(count, none);
  std::fill_n(made.constraint_upper.data(), equalities, 0.0);
  return made;
}

double HockSchittkowski::error(const double* x) const {
  const List& values = at(x);
  double worst = std::abs(values[0].value - optimum) / std::max(1.0, std::abs(optimum));
  for (std::size_t i = 1; i < values.size(); ++i)
    worst = std::max(worst, static_cast<int>(i) <= equalities ? std::abs(values[i].value) : -values[i].value);
  for (std::size_t j = 0; j < start.size(); ++j)
    worst = std::max({worst, lower.empty() ? 0 : lower[j] - x[j], upper.empty() ? 0 : x[j] - upper[j]});
  return std::isnan(worst) ? none : worst;
}

const std::vector<HockSchittkowski>& hock_schittkowski() {
  static const Problems all = [] {
    Problems problems = in_two_variables();
    for (const Problems& more : {in_three_or_four(), in_five_or_more()})
      problems.insert(problems.end(), more.begin(), more.end());
    return problems;
  }();
  return all;
}

}  // namespace orthant::testing
