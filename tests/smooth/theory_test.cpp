// The iterates and rates that theory predicts, which tell each method from the others.
#include "examples.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

Objective ellipse(double kappa) { return quadratic_objective(Matrix{{1, 0}, {0, kappa}}, Vector(2)); }

double rate(const std::vector<Vector>& points, std::size_t from, std::size_t to) {
  return std::pow(two_norm(points.at(to)) / two_norm(points.at(from)), 1.0 / static_cast<double>(to - from));
}

}  // namespace

TEST_CASE("exact line search zigzags as the closed form says") {
  Objective undeclared = ellipse(10);
  undeclared.is_quadratic = false;
  for (const Objective& f : {ellipse(10), undeclared}) {
    const auto points = iterates(f, {10, 1}, {.method = Method::gradient_descent, .line_search = LineSearch::exact});
    for (std::size_t k = 0; k < 30; ++k) {
      const Vector expected{10 * std::pow(9.0 / 11, k), std::pow(-9.0 / 11, k)};
      CHECK(distance(points.at(k), expected) < (f.is_quadratic ? 1e-13 : 1e-7));
    }
  }
}

TEST_CASE("fixed steps and momentum contract at their rates") {
  const auto run = [](Method method, std::optional<double> mu) {
    return iterates(ellipse(100), {1, 1},
                    {.method = method,
                     .line_search = LineSearch::fixed,
                     .tolerance = 0,
                     .max_iterations = 400,
                     .lipschitz = 100,
                     .strong_convexity = mu});
  };
  CHECK(std::abs(rate(run(Method::gradient_descent, 1), 0, 100) - 99.0 / 101) < 1e-12);
  CHECK(std::abs(rate(run(Method::gradient_descent, {}), 1, 100) - 0.99) < 1e-12);
  CHECK(std::abs(rate(run(Method::heavy_ball, 1), 300, 400) - 9.0 / 11) < 0.004);
  CHECK(rate(run(Method::nesterov, 1), 0, 200) < 0.92);
  CHECK(rate(run(Method::nesterov, {}), 0, 200) < 0.94);
}

TEST_CASE("conjugate gradients and quasi-Newton methods finish a quadratic in n exact steps") {
  const Matrix H = times(transposed(random_matrix(9, 6, 1)), random_matrix(9, 6, 1));
  const Vector c = random_vector(6, 2);
  for (const Method method : {Method::fletcher_reeves, Method::polak_ribiere, Method::hager_zhang, Method::bfgs,
                              Method::dfp, Method::lbfgs}) {
    CAPTURE(static_cast<int>(method));
    const Vector x = minimize(quadratic_objective(H, c), Vector(6),
                              {.method = method, .line_search = LineSearch::exact, .max_iterations = 6})
                         .x;
    Vector gradient = times(H, x);
    for (Index i = 0; i < 6; ++i) gradient[i] += c[i];
    CHECK(two_norm(gradient) < 1e-9);
  }
}

TEST_CASE("steepest descent follows its norm") {
  const auto inverse = [](ConstVectorView g, VectorView d) {
    d[0] = g[0];
    d[1] = g[1] / 10;
  };
  const MinimizeOptions in_metric{.method = Method::steepest_quadratic,
                                  .line_search = LineSearch::exact,
                                  .inverse_metric = LinearOperator(2, 2, inverse)};
  CHECK(two_norm(iterates(ellipse(10), {10, 1}, in_metric).at(1)) < 1e-14);
  const auto points = iterates(ellipse(10), {3, 1}, {.method = Method::steepest_l1, .line_search = LineSearch::exact});
  CHECK(distance(points.at(1), Vector{3, 0}) < 1e-15);
}

TEST_CASE("Newton takes about five steps, converges quadratically and is affine invariant") {
  const auto [x, report] = minimize(three_exponentials(), Vector{-1, 1}, {.record_history = true});
  CHECK(report.method == "newton");
  CHECK(std::abs(report.objective - 2 * std::sqrt(2) * std::exp(-0.1)) < 1e-14);
  CHECK(report.iterations <= 6);
  CHECK(report.objective_history.size() == report.iterations + 1);
  CHECK(report.convergence_order.value_or(0) > 1.7);

  const Matrix T{{2, 1}, {0, 0.01}};
  const auto plain = iterates(three_exponentials(), {-1, 1}, {});
  const auto changed = iterates(sum_of_exponentials(times(three_exponents, T), Vector(3, -0.1)), {-50.5, 100}, {});
  REQUIRE(plain.size() == changed.size());
  for (std::size_t k = 0; k < plain.size(); ++k) CHECK(distance(plain[k], times(T, changed[k])) < 1e-11);
}

TEST_CASE("each line search meets its own conditions") {
  const Objective f = rosenbrock();
  for (const LineSearch search :
       {LineSearch::armijo, LineSearch::goldstein, LineSearch::wolfe, LineSearch::strong_wolfe}) {
    const auto points =
        iterates(f, {-1.2, 1}, {.method = Method::gradient_descent, .line_search = search, .max_iterations = 40});
    REQUIRE(points.size() == 41);
    for (std::size_t k = 0; k + 1 < points.size(); ++k) {
      const Vector step{points[k + 1][0] - points[k][0], points[k + 1][1] - points[k][1]};
      Vector before(2);
      Vector after(2);
      f.gradient(points[k], before);
      f.gradient(points[k + 1], after);
      const double share = (f.value(points[k + 1]) - f.value(points[k])) / dot(before, step);
      const double slope_ratio = dot(after, step) / dot(before, step);
      CHECK(share >= 1e-4);
      CHECK((search != LineSearch::goldstein || share <= 0.9));
      CHECK((search != LineSearch::wolfe || slope_ratio <= 0.9));
      CHECK((search != LineSearch::strong_wolfe || std::abs(slope_ratio) <= 0.9));
    }
  }
}

TEST_CASE("the order of convergence") {
  CHECK(std::abs(convergence_order(Vector{1, 0.5, 0.25, 0.125, 0.0625}).value_or(0) - 1) < 1e-9);
  CHECK(std::abs(convergence_order(Vector{1e-1, 1e-2, 1e-4, 1e-8}).value_or(0) - 2) < 1e-9);
  CHECK_FALSE(convergence_order(Vector{1, 0.1}));
}
