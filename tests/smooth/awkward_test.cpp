// Starts far out or at the answer, and variables with odd units or offsets, where a relative test can mislead.
#include "examples.hpp"
#include "orthant/smooth/residuals.hpp"
#include "orthant/smooth/scalar.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// The residuals misfit(p, 0), misfit(p, 1), ...
Residuals misfits(Index count, const std::function<double(ConstVectorView, double)>& misfit) {
  return {count, [=](ConstVectorView p, VectorView r) {
            for (Index i = 0; i < count; ++i) r[i] = misfit(p, static_cast<double>(i));
          }};
}

}  // namespace

TEST_CASE("a start far out does not end the descent early") {
  const Objective steep{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    g[0] = std::exp(x[0]) - 2;
    g[1] = 2 * (x[1] - 3);
    return std::exp(x[0]) - 2 * x[0] + std::pow(x[1] - 3, 2);
  }};
  for (const Method method : {Method::lbfgs, Method::newton})
    CHECK(distance(minimize(steep, Vector{60, 0}, {.method = method}).x, Vector{std::log(2), 3}) < 1e-5);
  CHECK(distance(minimize(rosenbrock(), Vector{-1.2e4, 1e4}, {.method = Method::lbfgs}).x, Vector{1, 1}) < 1e-5);
}

TEST_CASE("variables whose sizes differ by 1e12, or that have a large offset") {
  const Objective f{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    g[0] = 2e-6 * (1e-6 * x[0] - 2);
    g[1] = 2e6 * (1e6 * x[1] - 3);
    return std::pow(1e-6 * x[0] - 2, 2) + std::pow(1e6 * x[1] - 3, 2) + 1;
  }};
  CHECK(minimize(f, Vector{1e6, 1e-6}).report.objective < 1 + 1e-5);
  const Objective dip{.value = [](ConstVectorView t) { return -std::exp(-std::pow((t[0] - 1.7e9 - 50) / 100, 2)); }};
  CHECK(std::abs(minimize(dip, Vector{1.7e9}).x[0] - 1.7e9 - 50) < 1e-3);
}

TEST_CASE("a start at the answer ends soon") {
  const Objective f = sum_of_exponentials(random_matrix(200, 3, 1), random_vector(200, 2));
  const Vector answer = minimize(f, Vector(3)).x;
  for (const Method method : {Method::lbfgs, Method::bfgs, Method::lbfgsb, Method::hager_zhang, Method::newton}) {
    const auto [x, report] = minimize(f, answer, {.method = method});
    CHECK(report.converged());
    CHECK(report.iterations < 50);
    CHECK(distance(x, answer) < 1e-8);
  }
}

TEST_CASE("a huge first residual makes no root") {
  const auto diode = [](ConstVectorView v, double) { return 1e-12 * std::expm1(v[0] / 0.02585) - (5 - v[0]) / 1000; };
  CHECK(std::abs(diode(solve_nonlinear(misfits(1, diode), Vector{5}).x, 0)) < 1e-14);
  CHECK_FALSE(solve_nonlinear(misfits(1, [](ConstVectorView x, double) { return std::cosh(x[0]); }), Vector{25})
                  .report.converged());
  const auto mixed = [](ConstVectorView x, double i) { return i == 0 ? x[0] - 1e9 : 1e12 * x[1] * x[1] - 1; };
  CHECK(std::abs(solve_nonlinear(misfits(2, mixed), Vector{1e9, 1e-5}).x[1] - 1e-6) < 1e-16);
}

TEST_CASE("Powell's singular system converges, though only linearly") {
  const auto powell = [](ConstVectorView x, double i) {
    const Vector r{x[0] + 10 * x[1], x[2] - x[3], std::pow(x[1] - 2 * x[2], 2), std::pow(x[0] - x[3], 2)};
    return r[static_cast<Index>(i)];
  };
  for (const auto solver : {solve_nonlinear, nonlinear_least_squares}) {
    const auto [x, report] = solver(misfits(4, powell), Vector{3, -1, 0, 1}, {});
    CHECK(report.converged());
    CHECK(report.iterations < 100);
    CHECK(two_norm(x) < 1e-7);
  }
}

TEST_CASE("fits from a wild start, and on a large baseline") {
  const auto growth = [](ConstVectorView p, double i) {
    return p[0] * std::exp(2.5 * p[1] * i) - 2 * std::exp(0.25 * i);
  };
  CHECK(distance(nonlinear_least_squares(misfits(21, growth), Vector{1, 1}).x, Vector{2, 0.1}) < 1e-8);
  const auto on = [](double baseline) {
    const auto decay = [=](ConstVectorView p, double i) {
      return baseline + p[0] * std::exp(-p[1] * i) - (baseline + 3 * std::exp(-0.3 * i) + 0.01 * std::sin(i * i));
    };
    return nonlinear_least_squares(misfits(20, decay), Vector{1, 1});
  };
  CHECK(on(1e6).report.converged());
  CHECK(distance(on(1e6).x, on(0).x) < 1e-5);
}

TEST_CASE("each equality counts, whatever the size of the others") {
  const Objective f = quadratic_objective(Matrix::identity(3), Vector(3));
  CHECK(minimize(f, Vector(3), Matrix{{1, 0, 0}, {0, 1, 0}, {0, 1, 0}}, Vector{1e9, 1, 1.5}).report.status ==
        Status::primal_infeasible);
  CHECK(distance(minimize(f, Vector{1, 1, 0}, Matrix{{1e6, 1e6, 0}, {0, 0, 1e-6}}, Vector{2e6, 1e-6}).x, Vector(3, 1)) <
        1e-9);
}

TEST_CASE("poles and jumps are told from roots by the last brackets, and a tiny start is left") {
  CHECK(find_root({[](double x) { return (x - 0.3) * std::exp(-x * x); }}, Interval{-10, 11}).report.converged());
  CHECK(find_root({[](double x) { return ((x - 3) * x + 3) * x - 1; }}, Interval{-1, 2.7}).report.converged());
  CHECK_FALSE(
      find_root({[](double x) { return 1 / (x - 1) + std::pow(x - 1, 9); }}, Interval{-100, 101}).report.converged());
  CHECK_FALSE(find_root({[](double x) { return x < 1 ? x - 2 : x; }}, Interval{-100, 100}).report.converged());
  CHECK(std::abs(minimize_scalar({[](double x) { return std::pow(x - 3, 2); }}, 5e-17).x - 3) < 1e-6);
}

TEST_CASE("no variables, fixed variables, no constraints and no freedom") {
  const Objective constant{.value = [](ConstVectorView) { return 7.0; }};
  for (const Method method : {Method::automatic, Method::bfgs, Method::nesterov, Method::newton, Method::trust_exact}) {
    CHECK(minimize(constant, Vector(), {.method = method}).report.objective == 7);
    CHECK(minimize(constant, Vector(2), {.method = method}).report.converged());
  }
  CHECK(nonlinear_least_squares(misfits(2, [](ConstVectorView, double i) { return i; }), Vector()).report.objective ==
        0.5);
  CHECK(solve_nonlinear(misfits(0, {}), Vector()).report.converged());

  const Objective values{.value = rosenbrock().value};
  CHECK(distance(minimize(values, Vector(2), {.lower = Vector{2, -inf}, .upper = Vector{2, inf}}).x, Vector{2, 4}) <
        1e-7);
  for (const Objective& f : {values, rosenbrock()}) {
    CHECK(distance(minimize(f, Vector(2), Matrix(0, 2), Vector()).x, Vector{1, 1}) < 1e-6);
    const auto [x, report] = minimize(f, Vector(2), Matrix::identity(2), Vector{2, 3});
    CHECK(report.converged());
    CHECK(distance(x, Vector{2, 3}) < 1e-12);
    CHECK(distance(report.multipliers, Vector{-802, 200}) < 1e-4);
  }
}

TEST_CASE("a tolerance of one's own is no weaker than the default") {
  for (const Method method : {Method::automatic, Method::lbfgs, Method::bfgs, Method::hager_zhang}) {
    const Minimum plain = minimize(rosenbrock(), Vector{-120, 100}, {.method = method});
    CHECK(plain.report.converged());
    CHECK(plain.report.objective < 1e-16);
    CHECK(minimize(rosenbrock(), Vector{-120, 100}, {.method = method, .tolerance = 1e-8}).x == plain.x);
  }
}

TEST_CASE("neither a faint variable nor the floor of a valley hides behind steep walls") {
  const Objective f{.value_and_gradient = [](ConstVectorView v, VectorView g) {
    const Vector r{1e6 * (v[0] - v[1]), v[0] + v[1] - 2, 0.01 * (v[2] - 5)};
    g[0] = r[1] + 1e6 * r[0];
    g[1] = r[1] - 1e6 * r[0];
    g[2] = 0.01 * r[2];
    return dot(r, r) / 2;
  }};
  const auto [x, report] = minimize(f, Vector{35, 82, 33});
  CHECK(report.converged());
  CHECK(distance(x, Vector{1, 1, 5}) < 1e-6);
}

TEST_CASE("a flat stretch is no minimum, unless nothing is lower") {
  CHECK(minimize_scalar({[](double x) { return std::tanh(x); }}, Interval{0, 100}).x == 0);
  const auto [x, report] = minimize_scalar({[](double t) { return std::max(t - 60, 0.0); }}, Interval{0, 100});
  CHECK((report.converged() && x <= 60));
  CHECK(report.warnings.at(0).find("level") != std::string::npos);
}

TEST_CASE("a well is found from a start on the plateau beside it") {
  for (const double start : {30.0, -50.0})
    CHECK(std::abs(minimize_scalar({[](double x) { return -std::expm1(-x * x); }}, start).x) < 1e-6);
}

TEST_CASE("the bias of finite differences does not keep a descent going at a minimum of 0") {
  const auto [x, report] = minimize({.value = rosenbrock().value}, Vector{-1.2, 1});
  CHECK(report.converged());
  CHECK(distance(x, Vector{1, 1}) < 1e-6);
  CHECK(report.value_evaluations < 10000);
}

TEST_CASE("a loose tolerance does not excuse a variable with a large offset") {
  const Objective f{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    const double t = (x[0] - 1.7e9) / 100;
    g[0] = t / 50 / (1 + t * t);
    g[1] = 2 * (x[1] - 2);
    return std::log1p(t * t) + (x[1] - 2) * (x[1] - 2);
  }};
  CHECK(minimize(f, Vector{1.7e9 + 500, -1e4}, {.tolerance = 1e-4}).report.objective < 0.01);
}

TEST_CASE("bounds do not keep a Hessian from showing a saddle point") {
  const Objective f{.value_and_gradient =
                        [](ConstVectorView x, VectorView g) {
                          g[0] = 2 * x[0];
                          g[1] = 4 * x[1] * (x[1] * x[1] - 1);
                          return x[0] * x[0] + std::pow(x[1] * x[1] - 1, 2);
                        },
                    .hessian = [](ConstVectorView x) { return Matrix{{2, 0}, {0, 12 * x[1] * x[1] - 4}}; }};
  const auto [x, report] = minimize(f, Vector{2, 0}, {.lower = Vector{1, -3}});
  CHECK(report.converged());
  CHECK(distance(Vector{x[0], std::abs(x[1])}, Vector{1, 1}) < 1e-6);
}
