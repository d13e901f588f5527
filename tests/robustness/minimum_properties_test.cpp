// Minimisations with a known answer, from far starts and in unlike units.
#include "orthant/orthant.hpp"
#include "robustness/properties.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// A function of u = x / units whose only stationary point is its minimum, at u = centre.
struct Landscape {
  enum Shape { rosenbrock, exponential, valley, quadratic };

  Shape shape;
  Vector centre;
  Vector units;
  Vector start;
  Matrix mixing;  // the quadratic is |mixing (u - centre)|^2 / 2
  double height;
  double constant;

  static Landscape from(Draw& draw, double farthest, double widest_units) {
    const auto shape = static_cast<Shape>(draw.below(4));
    const Index n = shape == rosenbrock ? 2 : 2 + draw.below(5);
    const double reach = std::pow(shape == exponential ? std::min(farthest, 50.0) : farthest, draw.uniform());
    Landscape made{shape,
                   Vector(n, 1),
                   Vector(n),
                   Vector(n),
                   Matrix::identity(n),
                   std::pow(10.0, draw.uniform(-6, 6)),
                   draw.among({0.0, 1.0})};
    for (Index j = 0; j < n; ++j) {
      if (shape != rosenbrock) made.centre[j] = draw.chance(0.15) ? 0 : draw.uniform(0.5, 3);
      made.units[j] = std::pow(widest_units, draw.uniform(-0.5, 0.5));
      made.start[j] = draw.chance(0.1) ? 0 : made.units[j] * reach * draw.uniform(-1, 1);
      for (Index i = 0; i < n && shape == quadratic; ++i)
        made.mixing(i, j) += draw.uniform(-0.9, 0.9) / static_cast<double>(n);
    }
    if (shape == valley) {
      const double wall = std::pow(10.0, draw.uniform(1, 5));
      made.mixing(0, 0) = wall;
      made.mixing(0, 1) = -wall;
      made.mixing(1, 0) = 1;
    }
    draw.story += "shape " + std::to_string(shape) + ", reach " + std::to_string(reach) + "; ";
    return made;
  }

  /// With its gradient and Hessian in u.
  double evaluate(ConstVectorView x, VectorView g, Matrix& H) const {
    const Index n = x.size();
    Vector d(n);
    for (Index j = 0; j < n; ++j) d[j] = x[j] / units[j] - centre[j];
    H = times(transposed(mixing), mixing);
    double value = 0;
    if (shape == rosenbrock) {
      const double a = d[0] + 1;
      const double wall = d[1] + 1 - a * a;
      g[1] = 200 * wall;
      g[0] = -2 * a * g[1] + 2 * d[0];
      H = Matrix{{800 * a * a - 400 * wall + 2, -400 * a}, {-400 * a, 200}};
      return 100 * wall * wall + d[0] * d[0];
    }
    const Vector r = times(mixing, d);
    std::ranges::copy(times(transposed(mixing), r), g.begin());
    for (Index j = 0; j < n; ++j) {
      value += r[j] * r[j] / 2 + (shape == exponential ? 2 * std::pow(std::sinh(d[j] / 2), 2) : 0);
      if (shape == exponential) g[j] += std::sinh(d[j]);
      if (shape == exponential) H(j, j) += std::cosh(d[j]);
    }
    return value;
  }

  [[nodiscard]] Objective objective(bool has_hessian) const {
    Objective f{.value_and_gradient = [this](ConstVectorView x, VectorView g) {
      Matrix H;
      const double value = evaluate(x, g, H);
      for (Index j = 0; j < x.size(); ++j) g[j] *= height / units[j];
      return height * (value + constant);
    }};
    if (!has_hessian) return f;
    f.hessian = [this](ConstVectorView x) {
      Vector g(x.size());
      Matrix H;
      evaluate(x, g, H);
      for (Index j = 0; j < x.size(); ++j) {
        for (Index i = 0; i < x.size(); ++i) H(i, j) *= height / (units[i] * units[j]);
      }
      return H;
    };
    return f;
  }

  /// A claim has to be good to the cube root of the tolerance, in each variable's own unit.
  [[nodiscard]] double error(ConstVectorView x, std::optional<double> tolerance) const {
    Vector u(x);
    for (Index j = 0; j < x.size(); ++j) u[j] /= units[j];
    return distance(u, centre) / std::cbrt(tolerance.value_or(1e-8));
  }

  /// Bounds that the start and the answer are well within.
  [[nodiscard]] Vector bounds(double side) const {
    Vector made(start.size());
    for (Index j = 0; j < made.size(); ++j) made[j] = side * (2 * std::abs(start[j]) + 10 * units[j]);
    return made;
  }
};

struct Difficulty {
  std::string name;
  double farthest;
  double widest_units;
};
const std::array difficulties{Difficulty{"far starts", 1e6, 1}, Difficulty{"unlike units", 30, 1e12}};

std::optional<double> any_tolerance(Draw& draw) {
  const std::optional<double> tolerance = draw.among<std::optional<double>>({{}, {}, 1e-5, 1e-8, 1e-11});
  draw.story += "tolerance 1e" + std::to_string(std::lround(std::log10(tolerance.value_or(1)))) + "; ";
  return tolerance;
}

/// The shares are for the two difficulties. A method without curvature cannot solve the hardest in a few iterations.
template <class Method>
struct Contestant {
  std::string name;
  Method method;
  std::array<double, 2> least_shares;
  double most_disowned = 0.02;
};

template <class Method>
void judge_on_landscapes(std::initializer_list<Contestant<Method>> contestants, const auto& solve) {
  for (const Contestant<Method>& contestant : contestants) {
    for (std::size_t k = 0; k < difficulties.size(); ++k) {
      judge_method(contestant.name + ", " + difficulties[k].name,
                   {contestant.least_shares[k], contestant.most_disowned}, [&](Draw& draw) {
                     const Landscape landscape =
                         Landscape::from(draw, difficulties[k].farthest, difficulties[k].widest_units);
                     const std::optional<double> tolerance = any_tolerance(draw);
                     const auto [x, report] = solve(landscape, contestant.method, tolerance);
                     return Trial{report, landscape.error(x, tolerance)};
                   });
    }
  }
}

/// With a slope along the last variable, and a row that holds it back where the minimum was.
ConstrainedSolution minimize_held_back(const Landscape& landscape, ConstrainedMethod method,
                                       std::optional<double> tolerance) {
  using enum ConstrainedMethod;
  const Index last = landscape.start.size() - 1;
  const Objective level = landscape.objective(method == interior_point || method == barrier);
  const double slope = landscape.height / landscape.units[last];
  NonlinearProgram program{.objective = level, .linear = {.lower = landscape.bounds(-1)}};
  program.objective.value_and_gradient = [&](ConstVectorView x, VectorView g) {
    const double value = level.value_and_gradient(x, g);
    g[last] -= slope;
    return value - slope * x[last];
  };
  // On that row Rosenbrock's function has a second minimum, which a bound shuts out.
  if (landscape.shape == Landscape::rosenbrock) program.linear.lower[0] = landscape.units[0] / 10;
  program.linear.A = SparseMatrix::from_entries(1, last + 1, {{0, last, 1}});
  program.linear.row_upper = {landscape.centre[last] * landscape.units[last]};
  return minimize_constrained(
      program, landscape.start,
      {.method = method,
       .tolerance = tolerance,
       .max_iterations = method == augmented_lagrangian ? 30 : (method == barrier ? 600 : 150)});
}

}  // namespace

TEST_CASE("property: known minima") {
  using enum MinimizeMethod;
  judge_on_landscapes<MinimizeMethod>(
      {{"gradient_descent", gradient_descent, {0.5, 0.2}},
       {"steepest_l1", steepest_l1, {0.5, 0.3}},
       {"nesterov", nesterov, {0.5, 0.15}},
       {"fletcher_reeves", fletcher_reeves, {0.9, 0.8}},
       {"polak_ribiere", polak_ribiere, {0.9, 0.7}},
       {"hager_zhang", hager_zhang, {0.9, 0.7}},
       {"bfgs", bfgs, {0.8, 0.9}},
       {"dfp", dfp, {0.9, 0.4}},
       {"lbfgs", lbfgs, {0.8, 0.9}},
       {"lbfgsb", lbfgsb, {0.8, 0.9}},
       {"newton", newton, {0.7, 0.95}},
       {"newton_cg", newton_cg, {0.8, 0.9}},
       {"dogleg", dogleg, {0.8, 0.9}},
       {"steihaug", steihaug, {0.9, 0.9}},
       {"trust_exact", trust_exact, {0.8, 0.95}}},
      [](const Landscape& landscape, MinimizeMethod method, std::optional<double> tolerance) {
        const Vector lower = method == lbfgsb ? landscape.bounds(-1) : Vector();
        return minimize(landscape.objective(method >= newton), landscape.start,
                        {.method = method, .tolerance = tolerance, .max_iterations = 400, .lower = lower});
      });
}

TEST_CASE("property: known minima of composite problems") {
  using enum CompositeMethod;
  judge_on_landscapes<CompositeMethod>(
      {{"proximal_gradient", proximal_gradient, {0.3, 0}},
       {"accelerated", accelerated, {0.3, 0}, 0.08},
       {"proximal_newton", proximal_newton, {0.5, 0.05}},
       {"coordinate", coordinate, {0.3, 0.3}}},
      [](const Landscape& landscape, CompositeMethod method, std::optional<double> tolerance) {
        return minimize_composite(
            landscape.objective(method == proximal_newton), prox::box(landscape.bounds(-1), landscape.bounds(1)),
            landscape.start,
            {.method = method, .tolerance = tolerance, .max_iterations = method == proximal_newton ? 30 : 300});
      });
}

TEST_CASE("property: known minima under constraints") {
  using enum ConstrainedMethod;
  judge_on_landscapes<ConstrainedMethod>({{"sqp", sqp, {0.9, 0.8}, 0.04},
                                          {"interior_point", interior_point, {0.8, 0.6}, 0.06},
                                          {"barrier", barrier, {0.7, 0.4}, 0.15},
                                          {"augmented_lagrangian", augmented_lagrangian, {0.9, 0.7}, 0.06},
                                          {"projected_gradient", projected_gradient, {0.8, 0.2}},
                                          {"rosen", rosen, {0.5, 0.1}}},
                                         minimize_held_back);
}

TEST_CASE("the wall of a valley does not excuse a constraint that x is far from") {
  const Landscape valley{.shape = Landscape::valley,
                         .centre = {2.42498, 0},
                         .units = {12989.7, 8.78508e-6},
                         .start = {4432.14, 0},
                         .mixing = {{11485.1, -11485.1}, {1, 1}},
                         .height = 3.845e-9,
                         .constant = 0};
  const auto [x, report] = minimize_held_back(valley, ConstrainedMethod::projected_gradient, {});
  CHECK((!report.converged() || valley.error(x, {}) <= 1));
}

TEST_CASE("property: a well between flat stretches") {
  using enum ScalarMethod;
  for (const ScalarMethod method : {golden_section, brent, bisection, cubic, newton}) {
    judge_method("scalar method " + std::to_string(static_cast<int>(method)), {1}, [&](Draw& draw) {
      const double width = std::pow(10.0, draw.uniform(-6, 6));
      const double bottom = draw.among({0.0, 1.0, draw.uniform(), draw.uniform()}) * width;
      const double steepness = draw.uniform(5, 300) / width;
      const ScalarFunction well{.value = [&](double x) { return std::tanh(std::pow(steepness * (x - bottom), 2)); }};
      const auto [x, report] = minimize_scalar(well, Interval{0, width}, {.method = method});
      return Trial{report, std::abs(x - bottom) / width / 1e-6};
    });
  }
}

TEST_CASE("property: a constrained method with a Hessian leaves a saddle point") {
  using enum ConstrainedMethod;
  for (const ConstrainedMethod method : {sqp, interior_point, barrier, augmented_lagrangian}) {
    // The barrier method is for convex problems, and often only says that it is at a saddle point.
    judge_method(
        "saddles, method " + std::to_string(static_cast<int>(method)), {method == barrier ? 0.3 : 0.85},
        [&](Draw& draw) {
          // The sum of d[j] x[j]^2 on a ball. The start is 0 in the last variable, whose d alone is the lowest.
          const Index n = 2 + draw.below(6);
          const double radius = std::pow(10.0, draw.uniform(-2, 2));
          Vector curvatures = draw.uniform_vector(n);
          Vector start = draw.uniform_vector(n);
          for (double& entry : start) entry *= radius / static_cast<double>(n);
          curvatures[n - 1] = -2;
          start[n - 1] = 0;
          NonlinearProgram program{.objective = quadratic_objective(SparseMatrix::from_diagonal(curvatures), Vector(n)),
                                   .constraint_upper = {radius * radius / 2}};
          program.constraints = {
              .count = 1,
              .values = [](ConstVectorView x, VectorView c) { c[0] = std::pow(two_norm(x), 2) / 2; },
              .jacobian = [](ConstVectorView x) -> Jacobian { return Matrix(ConstMatrixView(x.data(), 1, x.size())); }};
          program.constraint_hessian = [](ConstVectorView x, ConstVectorView weights) -> Hessian {
            return SparseMatrix::from_diagonal(Vector(x.size(), weights[0]));
          };
          const auto [x, report] = minimize_constrained(program, start, {.method = method});
          return Trial{report, std::abs(std::abs(x[n - 1]) / radius - 1) / 1e-3};
        });
  }
}
