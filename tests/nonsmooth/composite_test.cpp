// The methods for smooth plus nonsmooth objectives, against a QP, the theory's rates, and one another.
#include <numeric>

#include "orthant/nonsmooth/composite.hpp"

#include "core/random.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/nonsmooth/convex.hpp"
#include "orthant/nonsmooth/smooth_terms.hpp"
#include "orthant/nonsmooth/splitting.hpp"
#include "support/check.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

struct Lasso {
  Matrix A;
  Vector b;
  double weight = 0.3;

  Lasso(Index rows, Index cols) : A(rows, cols) {
    Random random(1);
    for (double& entry : A.values()) entry = random.normal();
    b = random.uniform_vector(rows);
  }

  [[nodiscard]] Objective loss() const { return least_squares_objective(A, b); }
  [[nodiscard]] double objective(ConstVectorView x) const { return loss().value(x) + prox::l1(weight).value(x); }

  /// As a QP in the positive and negative parts of x.
  [[nodiscard]] Vector solution() const {
    const Index n = A.cols();
    Matrix both(A.rows(), 2 * n);
    for (Index k = 0; k < A.values().size(); ++k)
      both.values()[k + A.values().size()] = -(both.values()[k] = A.values()[k]);
    QuadraticProgram qp{
        .Q = product(both, both, Transpose::yes), .c = product(both, b, Transpose::yes), .lower = Vector(2 * n)};
    for (double& cost : qp.c) cost = weight - cost;
    const Vector parts = optimize(qp, {.method = QpMethod::active_set}).x;
    Vector x(n);
    for (Index j = 0; j < n; ++j) x[j] = parts[j] - parts[n + j];
    return x;
  }
};

const std::vector<CompositeOptions>& variants() {
  using enum CompositeMethod;
  static const std::vector<CompositeOptions> all{{.method = proximal_gradient},
                                                 {},
                                                 {.restart = Restart::fixed, .restart_period = 30},
                                                 {.method = proximal_newton},
                                                 {.method = coordinate},
                                                 {.method = coordinate, .coordinate_order = CoordinateOrder::random},
                                                 {.method = coordinate, .block_size = 4}};
  return all;
}

/// The sum of log(1 + exp(a^T x)) over the rows.
Objective logistic(const Matrix& A) {
  return {.value_and_gradient = [A](ConstVectorView x, VectorView gradient) {
    Vector r = A * x;
    double value = 0;
    for (double& entry : r) {
      value += std::max(entry, 0.0) + std::log1p(std::exp(-std::abs(entry)));
      entry = 1 / (1 + std::exp(-entry));
    }
    const Vector pulled = product(A, r, Transpose::yes);
    std::copy(pulled.begin(), pulled.end(), gradient.begin());
    return value;
  }};
}

}  // namespace

TEST_CASE("every method finds the lasso's solution, tall or wide, dense or sparse [threads]") {
  for (const Lasso& lasso : {Lasso(30, 12), Lasso(10, 25)}) {
    const Vector expected = lasso.solution();
    const Vector zeros(expected.size());
    for (const Objective& f : {lasso.loss(), least_squares_objective(SparseMatrix::from_dense(lasso.A), lasso.b)}) {
      for (const CompositeOptions& options : variants()) {
        const auto [x, report] = minimize_composite(f, prox::l1(lasso.weight), zeros, options);
        CAPTURE(report.method);
        CHECK(report.converged());
        CHECK(distance(x, expected) < 1e-6);
        CHECK(report.objective == doctest::Approx(lasso.objective(x)).epsilon(1e-12));
      }
      for (const SplitOptions& options :
           {SplitOptions{}, SplitOptions{.penalty = 1e5}, SplitOptions{.dual_step = 1.618},
            SplitOptions{.adaptive = false}, SplitOptions{.method = SplitMethod::multipliers}}) {
        const auto [y, z, report] =
            minimize_split({.f = {f}, .g = {.nonsmooth = prox::l1(lasso.weight)}, .c = zeros}, options);
        CAPTURE(report.method);
        CHECK(report.converged());
        CHECK(distance(z, expected) < 1e-6);
        CHECK(report.objective == doctest::Approx(lasso.objective(expected)).epsilon(1e-7));
        CHECK(report.factorizations <= (options.adaptive ? 12 : 1));
      }
    }
    const auto with_subgradient = [&](ConstVectorView x, VectorView g) {
      lasso.loss().value_and_gradient(x, g);
      for (Index j = 0; j < x.size(); ++j) g[j] += std::copysign(lasso.weight, x[j]);
      return lasso.objective(x);
    };
    const ConvexReport bundle = minimize_convex({.value_and_gradient = with_subgradient}, zeros).report;
    CHECK(bundle.converged());
    CHECK(bundle.objective == doctest::Approx(lasso.objective(expected)).epsilon(1e-6));
  }
}

TEST_CASE("the 1/k and 1/k^2 bounds of Beck and Teboulle") {
  Lasso lasso(40, 60);
  lasso.weight = 0.02;
  const Vector solution = lasso.solution();
  const double optimum = lasso.objective(solution);
  const double L = std::pow(singular_values(lasso.A)[0], 2);
  const double squared = std::inner_product(solution.begin(), solution.end(), solution.begin(), 0.0);
  std::array<double, 2> last{};
  for (const bool accelerated : {false, true}) {
    for (const bool is_fixed : {false, true}) {
      const Monitor check_bound = [&](const Progress& progress) {
        const auto k = static_cast<double>(progress.iteration);
        const double bound = accelerated ? 2 * L * squared / ((k + 1) * (k + 1)) : L * squared / (2 * k);
        last.at(accelerated ? 1 : 0) = lasso.objective(progress.x) - optimum;
        CHECK(lasso.objective(progress.x) - optimum <= (is_fixed ? 1 : 2) * bound);
        return Action::proceed;
      };
      static_cast<void>(
          minimize_composite(lasso.loss(), prox::l1(lasso.weight), Vector(60),
                             {.method = accelerated ? CompositeMethod::accelerated : CompositeMethod::proximal_gradient,
                              .max_iterations = 300,
                              .monitor = check_bound,
                              .step_size = is_fixed ? std::optional(1 / L) : std::nullopt,
                              .restart = Restart::none}));
    }
  }
  CHECK(last[1] < last[0] / 20);
}

TEST_CASE("a group penalty on a logistic loss, from near and far, and in any units") {
  const Lasso data(40, 12);
  const ProximalOperator groups = prox::group_l2({3, 3, 2, 4}, 4);
  const Vector expected = minimize_composite(logistic(data.A), groups, Vector(12), {.tolerance = 1e-11}).x;
  CHECK(std::count(expected.begin(), expected.end(), 0.0) > 0);
  CHECK(std::count(expected.begin(), expected.end(), 0.0) < 12);
  for (const CompositeOptions& options : variants()) {
    for (const double start : {0.0, 1e3}) {
      const auto [x, report] = minimize_composite(logistic(data.A), groups, Vector(12, start), options);
      CAPTURE(report.method);
      CHECK(report.converged());
      CHECK(distance(x, expected) < 1e-6);
    }
  }
  CHECK(minimize_composite(logistic(data.A), groups, Vector(12), {.method = CompositeMethod::proximal_newton})
            .report.iterations < 8);
  CHECK(distance(minimize_split({.f = {logistic(data.A)}, .g = {.nonsmooth = groups}, .c = Vector(12)}).z, expected) <
        1e-6);

  for (const double unit : {1e-9, 1e9}) {
    Lasso scaled = data;
    for (double& entry : scaled.b) entry *= unit;
    for (const CompositeOptions& options : variants()) {
      Vector x = minimize_composite(scaled.loss(), prox::l1(unit * data.weight), Vector(12), options).x;
      for (double& entry : x) entry /= unit;
      CHECK(distance(x, data.solution()) < 1e-6);
    }
  }
}

TEST_CASE("all three splitting methods, with general matrices, against a QP") {
  // |y - p|^2 / 2 + |z|^2 + |z|_1 subject to A y + B z = c
  const Matrix A{{1, 2, 0}, {0, 1, -1}};
  const Matrix B{{1, 1}, {0, 2}};
  const SplitProblem problem{.f = {quadratic_objective(Matrix::identity(3), {-1, -2, -3})},
                             .g = {.nonsmooth = prox::elastic_net(1, 2)},
                             .A = A,
                             .B = B,
                             .c = {1, 7}};
  const auto [parts, exact] = optimize(QuadraticProgram{.Q = SparseMatrix::from_diagonal(Vector{1, 1, 1, 2, 2, 2, 2}),
                                                        .c = {-1, -2, -3, 1, 1, 1, 1},
                                                        .A = Matrix{{1, 2, 0, 1, 1, -1, -1}, {0, 1, -1, 0, 2, 0, -2}},
                                                        .row_lower = {1, 7},
                                                        .row_upper = {1, 7},
                                                        .lower = {-inf, -inf, -inf, 0, 0, 0, 0}});
  for (const SplitMethod method : {SplitMethod::admm, SplitMethod::multipliers, SplitMethod::dual_ascent}) {
    const auto [y, z, report] = minimize_split(problem, {.method = method});
    CAPTURE(report.method);
    CHECK(report.converged());
    CHECK(distance(y, parts.segment(0, 3)) < 1e-6);
    CHECK(distance(z, Vector{parts[3] - parts[5], parts[4] - parts[6]}) < 1e-6);
    CHECK(distance(report.multipliers, Vector{-exact.row_multipliers[0], -exact.row_multipliers[1]}) < 1e-6);
    CHECK(report.objective == doctest::Approx(exact.objective));
  }
}

TEST_CASE("ADMM ends where the constraint holds of itself and the minimum is not unique") {
  const Lasso wide(60, 120);
  const auto [y, z, report] =
      minimize_split({.f = {wide.loss()}, .g = {.nonsmooth = prox::zero()}, .c = Vector(120)}, {.max_iterations = 100});
  CHECK(report.converged());
  CHECK(wide.loss().value(z) < 1e-16);
}

TEST_CASE("consensus over shares of the rows solves the whole lasso, with the same bits on any threads") {
  const Lasso lasso(40, 8);
  std::vector<Term> terms;
  for (Index first = 0; first < 40; first += 10)
    terms.push_back(
        {least_squares_objective(Matrix(lasso.A.block(first, 0, 10, 8)), Vector(lasso.b.segment(first, 10)))});
  const auto [x, report] = minimize_consensus(terms, prox::l1(lasso.weight), Vector(8), {.threads = 2});
  CHECK(report.converged());
  CHECK(distance(x, lasso.solution()) < 1e-6);
  CHECK(report.objective == doctest::Approx(lasso.objective(x)));
  CHECK(x == minimize_consensus(terms, prox::l1(lasso.weight), Vector(8), {.threads = 1}).x);
}

TEST_CASE("what has no solution is not called converged") {
  const SplitProblem apart{.f = {.nonsmooth = prox::l2_ball()}, .g = {.nonsmooth = prox::box({2, 2}, {})}, .c = {0, 0}};
  const Objective slope{.value_and_gradient = [](ConstVectorView x, VectorView g) { return (g[0] = -2) * x[0]; }};
  for (const SplitMethod method : {SplitMethod::admm, SplitMethod::multipliers, SplitMethod::dual_ascent}) {
    CHECK(!minimize_split(apart, {.method = method, .max_iterations = 500}).report.converged());
    CHECK(!minimize_split({.f = {slope}, .g = {.nonsmooth = prox::l1()}, .c = {0}},
                          {.method = method, .max_iterations = 50})
               .report.converged());
  }
  const Objective wrong{
      .value_and_gradient = [](ConstVectorView x, VectorView g) { return std::pow(g[0] = 3 - x[0], 2) / 2; }};
  const Objective undefined{.value = [](ConstVectorView) { return not_a_number; }};
  for (CompositeOptions options : variants()) {
    options.max_iterations = 300;
    CHECK(!minimize_composite(slope, prox::l1(), Vector{0}, options).report.converged());
    CHECK(!minimize_composite(wrong, prox::l1(0.1), Vector{0}, options).report.converged());
    CHECK(minimize_composite(undefined, prox::l1(), Vector{0}, options).report.status == Status::non_finite);
  }
}

TEST_CASE("bad options are refused") {
  const Lasso lasso(3, 2);
  CHECK_ERROR(minimize_split({.f = {lasso.loss()}, .c = {0, 0}}, {.dual_step = 1.7}), invalid_argument, "dual_step");
  CHECK_ERROR(minimize_split({.f = {lasso.loss()}, .A = lasso.A, .c = {0, 0}}), size_mismatch, "A has 3 rows");
  CHECK_ERROR(minimize_composite(lasso.loss(), prox::l2(), Vector(2), {.method = CompositeMethod::coordinate}),
              invalid_argument, "separable");
  CHECK_ERROR(minimize_composite(lasso.loss(), prox::l1(), Vector(3)), size_mismatch, "A has 2 columns");
  CHECK_ERROR(minimize_consensus({}, prox::zero(), Vector(2)), invalid_argument, "no terms");
}
