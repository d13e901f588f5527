#include "mgh.hpp"

#include <numbers>

namespace orthant::testing {
namespace {

using Complex = std::complex<double>;
using X = const Complexes&;
using Numbers = std::vector<double>;

/// term(1), ..., term(count)
Complexes terms(std::size_t count, const std::function<Complex(double)>& term) {
  Complexes r(count);
  for (std::size_t i = 0; i < count; ++i) r[i] = term(static_cast<double>(i + 1));
  return r;
}

Complex sum(std::size_t count, const std::function<Complex(double)>& term) {
  Complex total = 0;
  for (const Complex entry : terms(count, term)) total += entry;
  return total;
}

Numbers numbers(std::size_t count, const std::function<Complex(double)>& term) {
  Numbers values;
  for (const Complex entry : terms(count, term)) values.push_back(entry.real());
  return values;
}

/// Counts from 1, and is 0 beyond either end.
template <class T>
T at(const std::vector<T>& v, double i) {
  return i < 1 || i > static_cast<double>(v.size()) ? T{} : v[static_cast<std::size_t>(i) - 1];
}

Complex square(Complex z) { return z * z; }
Complex cube(Complex z) { return z * z * z; }
Complexes joined(Complexes first, X second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Complexes rosenbrock(X x) {
  Complexes r;
  for (std::size_t i = 0; i < x.size(); i += 2) r = joined(r, {10.0 * (x[i + 1] - square(x[i])), 1.0 - x[i]});
  return r;
}

Complexes powell_singular(X x) {
  Complexes r;
  for (std::size_t i = 0; i < x.size(); i += 4) {
    r = joined(r, {x[i] + 10.0 * x[i + 1], std::sqrt(5.0) * (x[i + 2] - x[i + 3]), square(x[i + 1] - 2.0 * x[i + 2]),
                   std::sqrt(10.0) * square(x[i] - x[i + 3])});
  }
  return r;
}

Complexes freudenstein_roth(X x) {
  return {x[0] - 13.0 + ((5.0 - x[1]) * x[1] - 2.0) * x[1], x[0] - 29.0 + ((x[1] + 1.0) * x[1] - 14.0) * x[1]};
}
Complexes powell_badly_scaled(X x) { return {1e4 * x[0] * x[1] - 1.0, exp(-x[0]) + exp(-x[1]) - 1.0001}; }
Complexes brown_badly_scaled(X x) { return {x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2.0}; }
Complexes beale(X x) {
  return {1.5 - x[0] * (1.0 - x[1]), 2.25 - x[0] * (1.0 - square(x[1])), 2.625 - x[0] * (1.0 - cube(x[1]))};
}
Complexes jennrich_sampson(X x) {
  return terms(10, [&](double i) { return 2 + 2 * i - exp(i * x[0]) - exp(i * x[1]); });
}

Complexes helical_valley(X x) {
  const Complex turn = atan(x[1] / x[0]) / (2 * std::numbers::pi) + (x[0].real() < 0 ? 0.5 : 0.0);
  return {10.0 * (x[2] - 10.0 * turn), 10.0 * (sqrt(square(x[0]) + square(x[1])) - 1.0), x[2]};
}

Complexes bard(X x) {
  const Numbers y{.14, .18, .22, .25, .29, .32, .35, .39, .37, .58, .73, .96, 1.34, 2.10, 4.39};
  return terms(15, [&](double i) { return at(y, i) - x[0] - i / ((16 - i) * x[1] + std::min(i, 16 - i) * x[2]); });
}

Complexes gaussian(X x) {
  const Numbers y{.0009, .0044, .0175, .0540, .1295, .2420, .3521, .3989};
  return terms(
      15, [&](double i) { return x[0] * exp(-x[1] * square((8 - i) / 2 - x[2]) / 2.0) - at(y, std::min(i, 16 - i)); });
}

Complexes meyer(X x) {
  const Numbers y{34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744,
                  8261,  7030,  6005,  5147,  4427,  3820,  3307,  2872};
  return terms(16, [&](double i) { return x[0] * exp(x[1] / (45 + 5 * i + x[2])) - at(y, i); });
}

Complexes gulf(X x) {
  return terms(99, [&](double i) {
    const Complex gap = 25 + std::pow(-50 * std::log(i / 100), 2.0 / 3) - x[1];
    return exp(-pow(gap.real() < 0 ? -gap : gap, x[2]) / x[0]) - i / 100;
  });
}

Complexes box(X x) {
  return terms(10, [&](double i) {
    return exp(-i / 10 * x[0]) - exp(-i / 10 * x[1]) - x[2] * (std::exp(-i / 10) - std::exp(-i));
  });
}

Complexes wood(X x) {
  return joined(rosenbrock({x[0], x[1]}), {std::sqrt(90.0) * (x[3] - square(x[2])), 1.0 - x[2],
                                           std::sqrt(10.0) * (x[1] + x[3] - 2.0), (x[1] - x[3]) / std::sqrt(10.0)});
}

Complexes kowalik_osborne(X x) {
  const Numbers y{.1957, .1947, .1735, .1600, .0844, .0627, .0456, .0342, .0323, .0235, .0246};
  const Numbers places{4, 2, 1, .5, .25, .167, .125, .1, .0833, .0714, .0625};
  return terms(11, [&](double i) {
    const double u = at(places, i);
    return at(y, i) - x[0] * u * (u + x[1]) / (u * (u + x[2]) + x[3]);
  });
}

Complexes brown_dennis(X x) {
  return terms(20, [&](double i) {
    return square(x[0] + i / 5 * x[1] - std::exp(i / 5)) + square(x[2] + x[3] * std::sin(i / 5) - std::cos(i / 5));
  });
}

Complexes osborne_1(X x) {
  const Numbers y{.844, .908, .932, .936, .925, .908, .881, .850, .818, .784, .751, .718, .685, .658, .628, .603, .580,
                  .558, .538, .522, .506, .490, .478, .467, .457, .448, .438, .431, .424, .420, .414, .411, .406};
  return terms(33, [&](double i) {
    return at(y, i) - x[0] - x[1] * exp(10 * (1 - i) * x[3]) - x[2] * exp(10 * (1 - i) * x[4]);
  });
}

Complexes biggs(X x) {
  return terms(13, [&](double i) {
    const double t = -i / 10;
    return x[2] * exp(t * x[0]) - x[3] * exp(t * x[1]) + x[5] * exp(t * x[4]) - std::exp(t) + 5 * std::exp(10 * t) -
           3 * std::exp(4 * t);
  });
}

Complexes osborne_2(X x) {
  const Numbers y{1.366, 1.191, 1.112, 1.013, .991, .885, .831, .847, .786, .725, .746, .679, .608,
                  .655,  .616,  .606,  .602,  .626, .651, .724, .649, .649, .694, .644, .624, .661,
                  .612,  .558,  .533,  .495,  .500, .423, .395, .375, .372, .391, .396, .405, .428,
                  .429,  .523,  .562,  .607,  .653, .672, .708, .633, .668, .645, .632, .591, .559,
                  .597,  .625,  .739,  .710,  .729, .720, .636, .581, .428, .292, .162, .098, .054};
  return terms(65, [&](double i) {
    const double t = (i - 1) / 10;
    return at(y, i) - x[0] * exp(-t * x[4]) -
           sum(3, [&](double k) { return at(x, k + 1) * exp(-square(t - at(x, k + 8)) * at(x, k + 5)); });
  });
}

Complexes watson(X x) {
  const auto term = [&](double i) {
    const Complex slope = sum(x.size(), [&](double j) { return (j - 1) * at(x, j) * std::pow(i / 29, j - 2); });
    return slope - square(sum(x.size(), [&](double j) { return at(x, j) * std::pow(i / 29, j - 1); })) - 1.0;
  };
  return joined(terms(29, term), {x[0], x[1] - square(x[0]) - 1.0});
}

// The rest have ten variables, except the last.
constexpr std::size_t n = 10;

Complexes penalty_1(X x) {
  return joined(terms(n, [&](double i) { return std::sqrt(1e-5) * (at(x, i) - 1.0); }),
                {sum(n, [&](double j) { return square(at(x, j)); }) - 0.25});
}

Complexes penalty_2(X x) {
  const auto grown = [&](double i) { return exp(at(x, i) / 10.0); };
  const Complexes pairs = terms(n - 1, [&](double i) {
    return std::sqrt(1e-5) * (grown(i + 1) + grown(i) - std::exp((i + 1) / 10) - std::exp(i / 10));
  });
  const Complexes singles = terms(n - 1, [&](double i) { return std::sqrt(1e-5) * (grown(i + 1) - std::exp(-0.1)); });
  return joined(joined(pairs, singles),
                {x[0] - 0.2, sum(n, [&](double j) { return (n - j + 1) * square(at(x, j)); }) - 1.0});
}

Complexes variably_dimensioned(X x) {
  const Complex moment = sum(n, [&](double j) { return j * (at(x, j) - 1.0); });
  return joined(terms(n, [&](double i) { return at(x, i) - 1.0; }), {moment, square(moment)});
}

Complexes trigonometric(X x) {
  const Complex common = sum(n, [&](double j) { return 1.0 - cos(at(x, j)); });
  return terms(n, [&](double i) { return common + i * (1.0 - cos(at(x, i))) - sin(at(x, i)); });
}

Complexes brown_almost_linear(X x) {
  Complex product = 1;
  for (const Complex entry : x) product *= entry;
  const Complex total = sum(n, [&](double j) { return at(x, j); });
  return joined(terms(n - 1, [&](double i) { return at(x, i) + total - 11.0; }), {product - 1.0});
}

Complexes boundary_value(X x) {
  return terms(n, [&](double i) {
    return 2.0 * at(x, i) - at(x, i - 1) - at(x, i + 1) + cube(at(x, i) + i / 11 + 1.0) / 242.0;
  });
}

Complexes integral_equation(X x) {
  return terms(n, [&](double i) {
    return at(x, i) + sum(n, [&](double j) {
                        return std::min(i, j) / 11 * (1 - std::max(i, j) / 11) * cube(at(x, j) + j / 11 + 1.0);
                      }) / 22.0;
  });
}

Complexes broyden_tridiagonal(X x) {
  return terms(n,
               [&](double i) { return (3.0 - 2.0 * at(x, i)) * at(x, i) - at(x, i - 1) - 2.0 * at(x, i + 1) + 1.0; });
}

Complexes broyden_banded(X x) {
  return terms(n, [&](double i) {
    const auto neighbour = [&](double k) { return k == 6 ? Complex() : at(x, i + k - 6) * (1.0 + at(x, i + k - 6)); };
    return at(x, i) * (2.0 + 5.0 * square(at(x, i))) + 1.0 - sum(7, neighbour);
  });
}

Complexes linear_full_rank(X x) {
  return terms(20, [&](double i) { return at(x, i) - sum(n, [&](double j) { return at(x, j); }) / 10.0 - 1.0; });
}
Complexes linear_rank_one(X x) {
  return terms(20, [&](double i) { return i * sum(n, [&](double j) { return j * at(x, j); }) - 1.0; });
}

Complexes linear_with_zeros(X x) {
  const Complex moment = sum(n - 2, [&](double j) { return (j + 1) * at(x, j + 1); });
  return terms(20, [&](double i) { return (i == 20 ? 0 : i - 1) * moment - 1.0; });
}

Complexes chebyquad(X x) {
  Complexes r = terms(8, [](double i) { return std::fmod(i, 2) == 0 ? 1 / (i * i - 1) : 0; });
  for (const Complex entry : x) {
    Complex previous = 1;
    Complex current = 2.0 * entry - 1.0;
    for (Complex& total : r) {
      total += current / 8.0;
      const Complex next = (4.0 * entry - 2.0) * current - previous;
      previous = current;
      current = next;
    }
  }
  return r;
}

}  // namespace

double MghProblem::evaluate(const double* x, double* gradient) const {
  constexpr double step = 1e-40;
  Complex total = 0;
  for (std::size_t j = 0; j < start.size(); ++j) {
    Complexes point(x, x + start.size());
    point[j] += Complex(0, step);
    total = 0;
    for (const Complex r : residuals(point)) total += r * r;
    gradient[j] = total.imag() / step;
  }
  return total.real();
}

const std::vector<MghProblem>& mgh_problems() {
  const auto arch = [](double j) { return j / 11 * (j / 11 - 1); };
  static const std::vector<MghProblem> problems{
      {"Rosenbrock", {-1.2, 1}, 0, rosenbrock},
      {"Freudenstein and Roth", {.5, -2}, 48.9842, freudenstein_roth},
      {"Powell badly scaled", {0, 1}, 0, powell_badly_scaled},
      {"Brown badly scaled", {1, 1}, 0, brown_badly_scaled},
      {"Beale", {1, 1}, 0, beale},
      {"Jennrich and Sampson", {.3, .4}, 124.362, jennrich_sampson},
      {"helical valley", {-1, 0, 0}, 0, helical_valley},
      {"Bard", {1, 1, 1}, 8.21487e-3, bard},
      {"Gaussian", {.4, 1, 0}, 1.12793e-8, gaussian},
      {"Meyer", {.02, 4000, 250}, 87.9458, meyer},
      {"Gulf", {5, 2.5, .15}, 0, gulf},
      {"Box", {0, 10, 20}, 0, box},
      {"Powell singular", {3, -1, 0, 1}, 0, powell_singular},
      {"Wood", {-3, -1, -3, -1}, 0, wood},
      {"Kowalik and Osborne", {.25, .39, .415, .39}, 3.07505e-4, kowalik_osborne},
      {"Brown and Dennis", {25, 5, -5, -1}, 85822.2, brown_dennis},
      {"Osborne 1", {.5, 1.5, -1, .01, .02}, 5.46489e-5, osborne_1},
      {"Biggs", {1, 2, 1, 1, 1, 1}, 5.65565e-3, biggs},
      {"Osborne 2", {1.3, .65, .65, .7, .6, 3, 5, 7, 2, 4.5, 5.5}, 4.01377e-2, osborne_2},
      {"Watson", Numbers(9, 0), 1.39976e-6, watson},
      {"extended Rosenbrock", {-1.2, 1, -1.2, 1, -1.2, 1, -1.2, 1, -1.2, 1}, 0, rosenbrock},
      {"extended Powell", {3, -1, 0, 1, 3, -1, 0, 1, 3, -1, 0, 1}, 0, powell_singular},
      {"penalty 1", numbers(n, [](double j) { return j; }), 7.08765e-5, penalty_1},
      {"penalty 2", Numbers(n, .5), 2.93660e-4, penalty_2},
      {"variably dimensioned", numbers(n, [](double j) { return 1 - j / n; }), 0, variably_dimensioned},
      {"trigonometric", Numbers(n, .1), 2.79506e-5, trigonometric},
      {"Brown almost linear", Numbers(n, .5), 0, brown_almost_linear},
      {"boundary value", numbers(n, arch), 0, boundary_value},
      {"integral equation", numbers(n, arch), 0, integral_equation},
      {"Broyden tridiagonal", Numbers(n, -1), 0, broyden_tridiagonal},
      {"Broyden banded", Numbers(n, -1), 0, broyden_banded},
      {"linear, full rank", Numbers(n, 1), 10, linear_full_rank},
      {"linear, rank one", Numbers(n, 1), 380.0 / 82, linear_rank_one},
      {"linear, with zeros", Numbers(n, 1), 454.0 / 74, linear_with_zeros},
      {"Chebyquad", numbers(8, [](double j) { return j / 9; }), 3.51687e-3, chebyquad},
  };
  return problems;
}

}  // namespace orthant::testing
