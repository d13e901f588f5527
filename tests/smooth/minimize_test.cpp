#include <stdexcept>

#include "examples.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/allocations.hpp"
#include "support/mgh.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

constexpr std::initializer_list<Method> second_order{Method::newton, Method::newton_cg, Method::dogleg,
                                                     Method::steihaug, Method::trust_exact};

/// All that need no further options.
std::vector<Method> self_contained() {
  std::vector<Method> methods{
      Method::gradient_descent, Method::steepest_l1, Method::nesterov, Method::fletcher_reeves, Method::polak_ribiere,
      Method::hager_zhang,      Method::bfgs,        Method::dfp,      Method::lbfgs,           Method::lbfgsb};
  methods.insert(methods.end(), second_order);
  return methods;
}

Objective scaled_by(const Objective& f, double factor, double offset) {
  return {.value_and_gradient = [=](ConstVectorView x, VectorView g) {
    const double value = f.value_and_gradient(x, g);
    for (double& entry : g) entry *= factor;
    return factor * value + offset;
  }};
}

const Vector lowest_of_three{-std::log(2) / 2, 0};

}  // namespace

TEST_CASE("every method finds the minimum, from derivatives or from values alone") {
  const Objective f = three_exponentials();
  const Objective values{.value = [&](ConstVectorView x) {
    Vector unused(2);
    return f.value_and_gradient(x, unused);
  }};
  for (const Method method : self_contained()) {
    CAPTURE(static_cast<int>(method));
    for (const Objective& given : {f, values, scaled_by(f, 1e-30, 0), scaled_by(f, 1e30, 0), scaled_by(f, 1, 1e9)}) {
      const auto [x, report] = minimize(given, Vector{-1, 1}, {.method = method});
      CHECK(report.converged());
      CHECK(distance(x, lowest_of_three) < 1e-6);
    }
    const auto [x, report] = minimize(rosenbrock(), Vector{-1.2, 1}, {.method = method, .max_iterations = 200000});
    CHECK(report.converged());
    CHECK(distance(x, Vector{1, 1}) < 1e-4);
  }
}

TEST_CASE("line searches keep working below the rounding level of f") {
  for (const LineSearch search :
       {LineSearch::exact, LineSearch::armijo, LineSearch::goldstein, LineSearch::wolfe, LineSearch::strong_wolfe}) {
    CAPTURE(static_cast<int>(search));
    const auto [x, report] = minimize(three_exponentials(), Vector{-1, 1},
                                      {.method = Method::gradient_descent, .line_search = search, .tolerance = 1e-14});
    CHECK(report.converged());
    CHECK(distance(x, lowest_of_three) < 1e-12);
  }
}

TEST_CASE("the default method solves the More-Garbow-Hillstrom problems") {
  REQUIRE(mgh_problems().size() == 35);
  for (const MghProblem& problem : mgh_problems()) {
    CAPTURE(problem.name);
    const Objective f{
        .value_and_gradient = [&](ConstVectorView x, VectorView g) { return problem.evaluate(x.data(), g.data()); }};
    const auto [x, report] = minimize(f, problem.start);
    Vector unused(x.size());
    const double value = f.value_and_gradient(x, unused);
    CAPTURE(value);
    CHECK(report.converged());
    CHECK(problem.is_solved_by(value));
  }
}

TEST_CASE("dense, sparse and low-rank Hessians and their products give one answer") {
  const Matrix U = random_matrix(40, 3, 1);
  const Vector c = random_vector(40, 2);
  for (const double first : {2.0, 0.0}) {
    Vector diagonal(40, 2);
    diagonal[0] = first;
    Matrix H = times(U, transposed(U));
    for (Index i = 0; i < 40; ++i) H(i, i) += diagonal[i];
    for (const Hessian& form :
         {Hessian(H), Hessian(SparseMatrix::from_dense(H)), Hessian(LowRankHessian{diagonal, U})}) {
      for (const Method method : second_order) {
        const auto [x, report] =
            minimize(quadratic_objective(form, c), Vector(40), {.method = method, .tolerance = 1e-12});
        Vector gradient = times(H, x);
        for (Index i = 0; i < 40; ++i) gradient[i] += c[i];
        CHECK(two_norm(gradient) < 1e-9);
        // The inversion lemma has to lift a zero on the diagonal, which costs further steps.
        const bool is_lifted = first == 0 && std::holds_alternative<LowRankHessian>(form);
        if (method == Method::newton) CHECK(report.iterations <= (is_lifted ? 3 : 1));
      }
    }
  }
}

TEST_CASE("second-order methods leave a saddle point") {
  const auto hessian = [](ConstVectorView x) { return Matrix{{2, 0}, {0, 12 * x[1] * x[1] - 4}}; };
  Objective f{.value = [](ConstVectorView x) { return x[0] * x[0] + std::pow(x[1] * x[1] - 1, 2); },
              .gradient =
                  [](ConstVectorView x, VectorView g) {
                    g[0] = 2 * x[0];
                    g[1] = 4 * x[1] * (x[1] * x[1] - 1);
                  }};
  for (const bool sparse : {false, true}) {
    f.hessian = [&](ConstVectorView x) {
      return sparse ? Hessian(SparseMatrix::from_dense(hessian(x))) : Hessian(hessian(x));
    };
    for (const Method method : second_order) {
      // From (1, 0) the gradient has no part along the negative curvature: the hard case.
      for (const Vector& x0 : {Vector{0, 0}, Vector{1, 0}}) {
        CAPTURE(static_cast<int>(method));
        const auto [x, report] = minimize(f, x0, {.method = method});
        CHECK(report.converged());
        CHECK(distance(Vector{x[0], std::abs(x[1])}, Vector{0, 1}) < 1e-6);
      }
    }
  }
}

TEST_CASE("bounds hold for every call, and the answer meets the optimality conditions [threads]") {
  bool left_box = false;
  const Objective bowl{.value = [&](ConstVectorView x) {
    left_box = left_box || std::min(x[0], x[1]) < 0.1 || std::max(x[0], x[1]) > 0.3;
    return std::pow(x[0] - 1, 2) + std::pow(x[1] + 1, 2);
  }};
  const auto corner = minimize(bowl, Vector{0.2, 0.2}, {.lower = Vector(2, 0.1), .upper = Vector(2, 0.3)});
  CHECK(corner.report.converged());
  CHECK(distance(corner.x, Vector{0.3, 0.1}) == 0);
  CHECK_FALSE(left_box);

  const SparseMatrix H = gallery::poisson2d(150);
  const Vector c = random_vector(H.rows(), 1);
  const auto [x, report] = minimize(quadratic_objective(H, c), Vector(H.rows(), 9),
                                    {.lower = Vector(H.rows(), 0), .upper = Vector(H.rows(), 0.5)});
  CHECK(report.method == "lbfgsb");
  const Vector slope = times(H, x);
  Vector projected(x.size());
  for (Index i = 0; i < x.size(); ++i) projected[i] = std::clamp(x[i] - slope[i] - c[i], 0.0, 0.5);
  CHECK(distance(x, projected) < 1e-7);
}

TEST_CASE("objectives that misbehave get an honest status") {
  const auto slope = [](auto derivative) { return [=](ConstVectorView x, VectorView g) { g[0] = derivative(x[0]); }; };
  for (const Method method : self_contained()) {
    CAPTURE(static_cast<int>(method));
    const Objective nowhere{.value = [](ConstVectorView) { return not_a_number; },
                            .gradient = slope([](double) { return 0; })};
    CHECK(minimize(nowhere, Vector{1}, {.method = method}).report.status == Status::non_finite);

    const auto inside =
        minimize({.value = [](ConstVectorView x) { return x[0] - std::log(x[0]); }}, Vector{5}, {.method = method});
    CHECK(inside.report.converged());
    CHECK(std::abs(inside.x[0] - 1) < 1e-6);

    const Objective flipped{.value = [](ConstVectorView x) { return std::pow(x[0] - 3, 2); },
                            .gradient = slope([](double x) { return 6 - 2 * x; })};
    const auto [x, report] = minimize(flipped, Vector{0}, {.method = method});
    CHECK(report.status == Status::line_search_failed);
    CHECK(x[0] == 0);
    CHECK(report.objective == 9);

    CHECK_FALSE(
        minimize({.value = [](ConstVectorView z) { return z[0]; }}, Vector{0}, {.method = method}).report.converged());
  }
}

TEST_CASE("an exception from the objective reaches the caller") {
  int calls = 0;
  const Objective f{.value = [&](ConstVectorView x) {
    return ++calls == 2 ? throw std::domain_error("mine") : std::pow(x[0] - 3, 4);
  }};
  CHECK_THROWS_AS(static_cast<void>(minimize(f, Vector{0})), std::domain_error);
  CHECK(calls == 2);
}

TEST_CASE("limits and the monitor end a run with its best point") {
  const auto limited = minimize(rosenbrock(), Vector{-1.2, 1}, {.max_iterations = 3});
  CHECK(limited.report.status == Status::iteration_limit);
  CHECK(rosenbrock().value(limited.x) == limited.report.objective);
  CHECK(limited.report.objective < 24.2);
  const auto stopped =
      minimize(rosenbrock(), Vector{-1.2, 1},
               {.monitor = [](const Progress& now) { return now.objective < 1 ? Action::stop : Action::proceed; }});
  CHECK(stopped.report.status == Status::stopped);
  CHECK(rosenbrock().value(stopped.x) < 1);
  CHECK(minimize(rosenbrock(), Vector{-1.2, 1}, {.time_limit = 0}).report.status == Status::time_limit);
}

TEST_CASE("L-BFGS holds at most 2m + 6 vectors, and allocates nothing as it iterates") {
  constexpr Index n = 50000;
  const Objective f{.value_and_gradient = [](ConstVectorView x, VectorView g) {
    for (Index i = 0; i < n; ++i) g[i] = static_cast<double>(1 + i % 997) * x[i];
    return dot(x, g) / 2;
  }};
  const Vector x0(n, 1);
  const auto use = [&](Index steps) {
    return measure_heap([&] { static_cast<void>(minimize(f, x0, {.max_iterations = steps, .memory = 5})); });
  };
  CHECK(use(20).peak_bytes < (2 * 5 + 6) * n * 8 + 20000);
  CHECK(use(20).allocations == use(10).allocations);
}

TEST_CASE("the derivative check names a wrong entry") {
  const Vector x{-1.2, 1};
  CHECK(check_derivatives(rosenbrock(), x).passed());
  Objective wrong = rosenbrock();
  wrong.hessian = [](ConstVectorView) { return Matrix{{1330, 480}, {480, 201}}; };
  CHECK(check_derivatives(wrong, x).warnings.size() == 1);
  wrong = rosenbrock();
  wrong.hessian = {};
  wrong.gradient = [](ConstVectorView at, VectorView g) {
    rosenbrock().gradient(at, g);
    g[1] *= 1.01;
  };
  CHECK(check_derivatives(wrong, x).warnings.at(0).find("[1]") != std::string::npos);
}

TEST_CASE("minimize refuses what it cannot do") {
  const Vector x0{0, 0};
  CHECK_ERROR(minimize({}, x0), invalid_argument, "value");
  CHECK_ERROR(minimize(rosenbrock(), Vector{0, inf}), non_finite, "x0[1]");
  CHECK_ERROR(minimize(rosenbrock(), x0, {.lower = Vector(3)}), size_mismatch, "lower");
  CHECK_ERROR(minimize(rosenbrock(), x0, {.lower = Vector{0, 2}, .upper = Vector{1, 1}}), invalid_argument,
              "variable 1 has the bounds");
  CHECK_ERROR(minimize(rosenbrock(), x0, {.method = Method::bfgs, .lower = x0}), invalid_argument, "lbfgsb");
  CHECK_ERROR(minimize(rosenbrock(), x0, {.method = Method::heavy_ball}), invalid_argument, "lipschitz");
  CHECK_ERROR(minimize(rosenbrock(), x0, {.method = Method::steepest_quadratic}), invalid_argument, "inverse_metric");
  CHECK_ERROR(minimize(rosenbrock(), x0, {.memory = 0}), invalid_argument, "memory");
  Objective wrong = rosenbrock();
  wrong.hessian = [](ConstVectorView) { return Matrix(3, 3); };
  CHECK_ERROR(minimize(wrong, x0), size_mismatch, "Hessian");
}
