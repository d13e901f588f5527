// Equality constraints, and the ready-made problems.
#include "examples.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/smooth/centering.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// sum x log x, with a sparse Hessian.
Objective entropy() {
  const auto value_and_gradient = [](ConstVectorView x, VectorView g) {
    double value = 0;
    for (Index i = 0; i < x.size(); ++i) {
      g[i] = std::log(x[i]) + 1;
      value += x[i] * std::log(x[i]);
    }
    return value;
  };
  const auto hessian = [](ConstVectorView x) {
    SparseMatrix H = SparseMatrix::identity(x.size());
    for (Index i = 0; i < x.size(); ++i) H.values()[i] = 1 / x[i];
    return H;
  };
  return {.value_and_gradient = value_and_gradient, .hessian = hessian};
}

Vector positive_vector(Index size) {
  Vector x = random_vector(size, 3);
  for (double& entry : x) entry += 1.1;
  return x;
}

/// Its first row is all ones, so that A x = b, x > 0 is bounded.
Matrix bounding_rows(Index rows, Index cols) {
  Matrix A = random_matrix(rows, cols, 1);
  for (Index j = 0; j < cols; ++j) A(0, j) = 1;
  return A;
}

void check_optimal(const Minimum& found, const Matrix& A, const Vector& b, Vector gradient, double tolerance = 1e-7) {
  CHECK(found.report.converged());
  CHECK(distance(times(A, found.x), b) < 1e-9);
  for (double& entry : gradient) entry = -entry;
  CHECK(distance(times(transposed(A), found.report.multipliers), gradient) < tolerance);
}

}  // namespace

TEST_CASE("each way to keep A x = b meets the optimality conditions") {
  const Vector feasible = positive_vector(30);
  Matrix A = bounding_rows(8, 30);
  for (const bool redundant : {false, true}) {
    for (Index j = 0; j < 30 && redundant; ++j) A(7, j) = A(1, j) + A(2, j);
    const Vector b = times(A, feasible);
    for (const auto method : {EqualityMethod::automatic, EqualityMethod::elimination, EqualityMethod::feasible_start,
                              EqualityMethod::infeasible_start}) {
      CAPTURE(static_cast<int>(method));
      const bool needs_feasible = method == EqualityMethod::elimination || method == EqualityMethod::feasible_start;
      const Vector x0 = needs_feasible ? feasible : Vector(30, 5);
      for (const Minimum& found :
           {minimize(entropy(), x0, A, b, {.equality_method = method}),
            minimize(entropy(), x0, SparseMatrix::from_dense(A), b, {.equality_method = method})}) {
        Vector gradient(30);
        entropy().value_and_gradient(found.x, gradient);
        check_optimal(found, A, b, gradient);
      }
    }
  }
}

TEST_CASE("a nonconvex objective on a line, and constraints that cannot hold") {
  const Matrix A{{1, -1}};
  for (const Method method : {Method::automatic, Method::lbfgs, Method::trust_exact}) {
    const auto [x, report] = minimize(rosenbrock(), Vector{0.55, 0.6}, A, Vector{0}, {.method = method});
    CHECK(report.converged());
    CHECK(distance(x, Vector{1, 1}) < 1e-6);
  }
  CHECK(minimize(rosenbrock(), Vector(2), Matrix{{1, 1}, {1, 1}}, Vector{1, 2}).report.status ==
        Status::primal_infeasible);
  CHECK_ERROR(minimize(rosenbrock(), Vector{1, 0}, A, Vector{0}, {.equality_method = EqualityMethod::feasible_start}),
              invalid_argument, "x0");
  CHECK_ERROR(minimize(rosenbrock(), Vector(2), A, Vector(2)), size_mismatch, "b");
}

TEST_CASE("the three centring methods agree on a 100 x 500 problem") {
  const Matrix A = bounding_rows(100, 500);
  const Vector b = times(A, positive_vector(500));
  const Vector first = equality_center(A, b).x;
  for (const auto method : {CenteringMethod::infeasible_start, CenteringMethod::primal, CenteringMethod::dual}) {
    CAPTURE(static_cast<int>(method));
    for (const Minimum& found : {equality_center(A, b, {.method = method}),
                                 equality_center(SparseMatrix::from_dense(A), b, {.method = method})}) {
      Vector gradient = found.x;
      for (double& entry : gradient) entry = -1 / entry;
      check_optimal(found, A, b, gradient);
      CHECK(distance(found.x, first) < 1e-8);
    }
    CHECK_FALSE(equality_center(Matrix{{1, 1}}, Vector{-1}, {.method = method}).report.converged());
    CHECK_FALSE(equality_center(Matrix{{1, -1}}, Vector{1}, {.method = method}).report.converged());
  }
}

TEST_CASE("the centre of a triangle is its centroid") {
  const Matrix A{{-1, 0}, {0, -1}, {1, 2}};
  const Vector b{-10, -20, 56};
  CHECK(distance(analytic_center(A, b).x, Vector{12, 21}) < 1e-8);
  CHECK(distance(analytic_center(SparseMatrix::from_dense(A), b, {.start = Vector{11, 20.1}}).x, Vector{12, 21}) <
        1e-8);
  CHECK_FALSE(analytic_center(A, Vector{0, 0, -1}).report.converged());
  CHECK(analytic_center(Matrix{{-1, 0}, {0, -1}}, Vector{1, 1}).report.status == Status::dual_infeasible);
}

TEST_CASE("the inverse of the centre of a matrix inequality is a combination of the constraints") {
  const Matrix inside = random_positive_definite(12, 1);
  const std::vector<Matrix> A{Matrix::identity(12), random_symmetric(12, 2), random_symmetric(12, 3)};
  Vector b(3);
  std::transform(A.begin(), A.end(), b.begin(), [&](const Matrix& M) { return dot(M.values(), inside.values()); });
  const auto [X, report] = matrix_center(A, b);
  CHECK(report.converged());
  Matrix combination(12, 12);
  for (Index i = 0; i < 3; ++i) {
    const ConstVectorView entries = A[static_cast<std::size_t>(i)].values();
    CHECK(std::abs(dot(entries, X.values()) - b[i]) < 1e-9);
    for (Index k = 0; k < 144; ++k) combination.values()[k] += report.multipliers[i] * entries[k];
  }
  CHECK(distance(times(combination, X), Matrix::identity(12)) < 1e-7);
}

TEST_CASE("flows split as currents do, in each part of a network") {
  const IndexVector tails{0, 0, 1, 3};
  const IndexVector heads{2, 1, 2, 4};
  const auto resistor = [](Index, double flow) { return ArcCost{flow * flow / 2, flow, 1}; };
  const auto [flows, report] = minimize_flow({tails, heads, Vector{3, 0, -3, 1, -1}, resistor});
  CHECK(report.converged());
  CHECK(distance(flows, Vector{2, 1, 1, 1}) < 1e-12);
  CHECK(std::abs(report.multipliers[2] - report.multipliers[0] - 2) < 1e-12);

  const auto capacity = [](Index, double flow) {
    return ArcCost{-std::log(4 - flow * flow), 2 * flow / (4 - flow * flow),
                   (8 + 2 * flow * flow) / std::pow(4 - flow * flow, 2)};
  };
  const Vector limited = minimize_flow({tails, heads, Vector{3.9, 0, -3.9, 0, 0}, capacity}).x;
  CHECK(std::abs(limited[0] + limited[1] - 3.9) < 1e-12);
  CHECK(std::abs(capacity(0, limited[0]).slope - 2 * capacity(1, limited[1]).slope) < 1e-6);
  CHECK(minimize_flow({tails, heads, Vector{3, 0, -2, 0, -1}, resistor}).report.status == Status::primal_infeasible);
  CHECK_ERROR(minimize_flow({tails, heads, Vector(3), resistor}), invalid_argument, "arc 3 joins");
}

TEST_CASE("a large grid of resistors, and a network without supplies") {
  constexpr Index side = 60;
  std::vector<Index> tails;
  std::vector<Index> heads;
  for (Index node = 0; node < side * side; ++node) {
    for (const Index step : {Index{1}, side}) {
      if (node + step >= side * side || (step == 1 && (node + 1) % side == 0)) continue;
      tails.push_back(node);
      heads.push_back(node + step);
    }
  }
  const auto stiffening = [](Index, double flow) { return ArcCost{std::cosh(flow), std::sinh(flow), std::cosh(flow)}; };
  for (const double amount : {0.0, 8.0}) {
    Vector supplies(side * side);
    supplies[0] = amount;
    supplies[side * side - 1] = -amount;
    const auto [flows, report] = minimize_flow({tails, heads, supplies, stiffening});
    CHECK(report.converged());
    double worst = 0;
    for (std::size_t arc = 0; arc < tails.size(); ++arc) {
      const double flow = flows[static_cast<Index>(arc)];
      supplies[tails[arc]] -= flow;
      supplies[heads[arc]] += flow;
      worst =
          std::max(worst, std::abs(std::sinh(flow) + report.multipliers[tails[arc]] - report.multipliers[heads[arc]]));
    }
    CHECK(two_norm(supplies) < 1e-10);
    CHECK(worst < 1e-4);
  }
}
