// The classic nonsmooth problems, with the optima in Luksan and Vlcek's and in Makela and Neittaanmaki's collections.
#include "orthant/nonsmooth/convex.hpp"

#include "core/random.hpp"
#include "orthant/nonsmooth/composite.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"
#include "support/check.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Complex = std::complex<double>;
using Point = std::vector<Complex>;

/// The largest of smooth pieces, each differentiated by a complex step.
Objective maximum_of(const std::function<Point(const Point&)>& pieces) {
  return {.value_and_gradient = [pieces](ConstVectorView x, VectorView g) {
    Point z(x.begin(), x.end());
    const Point values = pieces(z);
    const auto top =
        std::max_element(values.begin(), values.end(), [](Complex a, Complex b) { return a.real() < b.real(); });
    for (Index j = 0; j < x.size(); ++j) {
      z.at(j).imag(1e-30);
      g[j] = pieces(z).at(top - values.begin()).imag() * 1e30;
      z.at(j).imag(0);
    }
    return top->real();
  }};
}

Objective maxquad() {
  std::vector<Objective> pieces;
  for (double k = 1; k <= 5; ++k) {
    Matrix H(10, 10);
    Vector c(10);
    for (Index i = 1; i <= 10; ++i) {
      const auto row = static_cast<double>(i);
      c[i - 1] = -std::exp(row / k) * std::sin(row * k);
      H(i - 1, i - 1) = 2 * row / 10 * std::abs(std::sin(k));
      for (Index j = 1; j <= 10; ++j) {
        if (i == j) continue;
        const auto column = static_cast<double>(j);
        H(i - 1, j - 1) =
            2 * std::exp(std::min(row, column) / std::max(row, column)) * std::cos(row * column) * std::sin(k);
        H(i - 1, i - 1) += std::abs(H(i - 1, j - 1));
      }
    }
    pieces.push_back(quadratic_objective(H, c));
  }
  return {.value_and_gradient = [pieces](ConstVectorView x, VectorView g) {
    const auto is_lower = [&](auto& a, auto& b) { return a.value_and_gradient(x, g) < b.value_and_gradient(x, g); };
    return std::max_element(pieces.begin(), pieces.end(), is_lower)->value_and_gradient(x, g);
  }};
}

Complex square(Complex z) { return z * z; }

struct Classic {
  std::string name;
  Objective f;
  Vector start;
  double optimum;
};

std::vector<Classic> classics() {
  Vector ramp(20);
  for (Index j = 0; j < 20; ++j) ramp[j] = static_cast<double>(j < 10 ? j + 1 : -j - 1);
  return {
      {"CB2",
       maximum_of([](const Point& x) {
         return Point{square(x[0]) + square(square(x[1])), square(2. - x[0]) + square(2. - x[1]),
                      2. * std::exp(x[1] - x[0])};
       }),
       {1, -0.1},
       1.9522245},
      {"CB3",
       maximum_of([](const Point& x) {
         return Point{square(square(x[0])) + square(x[1]), square(2. - x[0]) + square(2. - x[1]),
                      2. * std::exp(x[1] - x[0])};
       }),
       {2, 2},
       2},
      {"DEM",
       maximum_of([](const Point& x) {
         return Point{5. * x[0] + x[1], -5. * x[0] + x[1], square(x[0]) + square(x[1]) + 4. * x[1]};
       }),
       {1, 1},
       -3},
      {"QL",
       maximum_of([](const Point& x) {
         const Complex q = square(x[0]) + square(x[1]);
         return Point{q, q + 10. * (4. - 4. * x[0] - x[1]), q + 10. * (6. - x[0] - 2. * x[1])};
       }),
       {-1, 5},
       7.2},
      {"LQ",
       maximum_of([](const Point& x) { return Point{-x[0] - x[1], -x[0] - x[1] + square(x[0]) + square(x[1]) - 1.}; }),
       {-0.5, -0.5},
       -std::numbers::sqrt2},
      {"Mifflin 1",
       maximum_of([](const Point& x) { return Point{-x[0], -x[0] + 20. * (square(x[0]) + square(x[1]) - 1.)}; }),
       {0.8, 0.6},
       -1},
      {"Rosen-Suzuki", maximum_of([](const Point& x) {
         const auto [a, b, c, d] = std::array{x[0], x[1], x[2], x[3]};
         const Complex f = a * a + b * b + 2. * c * c + d * d - 5. * a - 5. * b - 21. * c + 7. * d;
         return Point{f, f + 10. * (a * a + b * b + c * c + d * d + a - b + c - d - 8.),
                      f + 10. * (a * a + 2. * b * b + c * c + 2. * d * d - a - d - 10.),
                      f + 10. * (a * a + b * b + c * c + 2. * a - b - d - 5.)};
       }),
       Vector(4), -44},
      {"MAXQUAD", maxquad(), Vector(10, 1), -0.8414083},
      {"MAXQ", maximum_of([](Point x) {
         for (Complex& entry : x) entry *= entry;
         return x;
       }),
       ramp, 0},
  };
}

}  // namespace

TEST_CASE("the bundle method reaches the published optima, and its bounds hold") {
  for (const Classic& problem : classics()) {
    CAPTURE(problem.name);
    const auto [x, report] = minimize_convex(problem.f, problem.start);
    CAPTURE(report.iterations);
    CHECK(report.converged());
    CHECK(std::abs(report.objective - problem.optimum) <= 1e-6);
    CHECK(std::max(report.lower_bound, report.local_bound.value_or(-inf)) <= problem.optimum + 1e-7);
    CHECK(report.evaluations < 600);
  }
}

TEST_CASE("aggregation lets even a tiny bundle go on") {
  const Classic problem = classics()[7];
  const ConvexReport report =
      minimize_convex(problem.f, problem.start, {.max_iterations = 400, .bundle_size = 4}).report;
  CHECK(report.objective < problem.optimum + 1e-2);
}

TEST_CASE("cutting planes close the gap from below") {
  for (const Classic& problem : classics()) {
    if (problem.start.size() > 4) continue;
    CAPTURE(problem.name);
    const ConvexReport report =
        minimize_convex(problem.f, problem.start, {.method = ConvexMethod::cutting_plane}).report;
    CHECK(report.converged());
    CHECK(report.objective == doctest::Approx(problem.optimum).epsilon(1e-6));
    CHECK(report.lower_bound <= problem.optimum + 1e-7);
  }
}

TEST_CASE("the subgradient method gets near by every rule, and claims only what it knows") {
  for (const Classic& problem : {classics()[2], classics()[3], classics()[6]}) {
    for (const double deflection : {0.0, 1.5}) {
      for (const StepRule rule : {StepRule::diminishing, StepRule::target_level, StepRule::polyak}) {
        CAPTURE(problem.name);
        CAPTURE(rule);
        ConvexOptions options{
            .method = ConvexMethod::subgradient, .tolerance = 1e-3, .step_rule = rule, .deflection = deflection};
        if (rule == StepRule::polyak) options.optimum = problem.optimum;
        const ConvexReport report = minimize_convex(problem.f, problem.start, options).report;
        CHECK(report.objective == doctest::Approx(problem.optimum).epsilon(2e-3));
        CHECK(report.status == (rule == StepRule::polyak ? Status::converged : Status::iteration_limit));
      }
    }
  }
}

TEST_CASE("a Chebyshev fit under linear constraints agrees with its LP by every method") {
  Random random(1);
  Matrix A(24, 4);
  Matrix with_level(25, 5);
  Vector b = random.uniform_vector(24);
  for (Index i = 0; i < 24; ++i) {
    for (Index j = 0; j < 4; ++j) with_level(i, j) = A(i, j) = random.normal();
    with_level(i, 4) = -1;
  }
  QuadraticProgram lp{
      .c = {0, 0, 0, 0, 1}, .row_lower = Vector(25, -inf), .row_upper = Vector(25, 1), .lower = {0, 0, 0, 0, -inf}};
  for (Index j = 0; j < 4; ++j) lp.row_lower[24] = with_level(24, j) = 1;
  std::copy(b.begin(), b.end(), lp.row_upper.begin());
  lp.A = with_level;
  const double optimum = optimize(lp).report.objective;

  const Objective f = maximum_of([&](const Point& x) {
    Point residuals(24);
    for (Index k = 0; k < 96; ++k) residuals.at(k % 24) += A.values()[k] * x.at(k / 24) - b[k % 24] / 4;
    CHECK(std::abs((x[0] + x[1] + x[2] + x[3]).real() - 1) < 1e-8);
    return residuals;
  });
  const Polyhedron simplex{.A = Matrix(1, 4, 1), .row_lower = {1}, .row_upper = {1}, .lower = Vector(4)};
  for (const ConvexMethod method : {ConvexMethod::bundle, ConvexMethod::cutting_plane}) {
    const ConvexReport report = minimize_convex(f, Vector{3, -1, 0, 0}, simplex, {.method = method}).report;
    CHECK(report.converged());
    CHECK(report.objective == doctest::Approx(optimum).epsilon(1e-7));
    CHECK(report.lower_bound == doctest::Approx(optimum).epsilon(1e-7));
  }
  const ConvexOptions cheap{.method = ConvexMethod::subgradient, .max_iterations = 1000};
  CHECK(minimize_convex(f, Vector(4), simplex, cheap).report.objective == doctest::Approx(optimum).epsilon(1e-2));

  constexpr double width = 1e-3;
  for (const Objective& smoothed : {smoothed_maximum(A, b, width), smoothed_support(A, b, prox::simplex(), width)}) {
    const auto [x, report] = minimize_composite(smoothed, prox::simplex(), Vector(4, 0.25));
    Vector unused(4);
    CHECK(report.converged());
    CHECK(report.objective <= optimum);
    CHECK(f.value_and_gradient(x, unused) <= optimum + width * std::log(24));
  }
}

TEST_CASE("no minimum, no convexity and no feasible point") {
  const Objective falling = maximum_of([](const Point& x) { return Point{x[0], 2. * x[0]}; });
  const Objective cap = maximum_of([](const Point& x) { return Point{-x[0] * x[0]}; });
  for (const ConvexMethod method : {ConvexMethod::bundle, ConvexMethod::cutting_plane, ConvexMethod::subgradient}) {
    CHECK(!minimize_convex(falling, Vector{1}, {.method = method}).report.converged());
    CHECK(!minimize_convex(cap, Vector{1}, {.method = method}).report.converged());
    const Polyhedron empty{.A = Matrix{{1}}, .row_lower = {2}, .upper = {1}};
    CHECK(minimize_convex(falling, Vector{1}, empty, {.method = method}).report.status == Status::primal_infeasible);
  }
  CHECK_ERROR(minimize_convex({.value = [](ConstVectorView x) { return x[0]; }}, Vector{1}), invalid_argument,
              "subgradient");
  CHECK_ERROR(minimize_convex(cap, Vector{1}, {.step_rule = StepRule::polyak}), invalid_argument, "optimum");
}
