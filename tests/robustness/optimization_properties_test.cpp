#include "orthant/orthant.hpp"
#include "robustness/properties.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

/// |A x - b|^2 / 2 + l1 |x|_1, from x = 0. Its minimiser has entries of about 1, unless A is nearly singular.
struct Bowl {
  Matrix A;
  Vector b;
  Vector start = Vector(A.cols());
  Wide first_slope = length(pulled_back(A, widened(b)));

  static Bowl from(Draw& draw) {
    const double scale = std::sqrt(draw.scale());
    const Index m = draw.size(12);
    return {draw.matrix(m, draw.size(12), scale), draw.vector(m, scale)};
  }

  /// The length of the shortest subgradient, where x may also be held within [-bound, bound].
  [[nodiscard]] Wide slope(ConstVectorView x, double l1 = 0, double bound = inf) const {
    WideVector gradient = pulled_back(A, misfit(A, x, b));
    for (Index j = 0; j < x.size(); ++j) {
      Wide& entry = gradient[static_cast<std::size_t>(j)];
      entry = std::abs(x[j]) < 1e-7 ? entry - std::clamp<Wide>(entry, -l1, l1) : entry + std::copysign(l1, x[j]);
      if (entry * x[j] < 0) entry *= std::min(bound - std::abs(x[j]), 1.0);
      if (std::abs(x[j]) > bound * (1 + 1e-7)) entry = std::numeric_limits<Wide>::infinity();
    }
    return length(gradient);
  }

  [[nodiscard]] bool is_solved_by(ConstVectorView x, double tolerance, double l1 = 0, double bound = inf) const {
    const Wide norm = length(A.values());
    return slope(x, l1, bound) <= tolerance * norm * length(b) + 1e-13 * norm * norm * length(x);
  }
};

/// A convex QP whose optimality conditions hold at a planted point.
struct Planted {
  QuadraticProgram program;
  Matrix Q;
  Matrix A;
  Vector x;

  static Planted from(Draw& draw, bool is_linear) {
    const Index n = draw.size(12);
    const Index m = draw.size(12);
    const double row_scale = std::pow(draw.scale(), 0.1);  // a bound beyond 1e20 counts as none
    const double cost_scale = draw.scale();
    const Matrix root = draw.matrix(is_linear ? 0 : n, n, std::sqrt(cost_scale));
    Planted made{{}, times(transposed(root), root), draw.matrix(m, n, row_scale), draw.vector(n, 1)};
    const Vector image = times(made.A, made.x);
    made.program = {.Q = made.Q,
                    .c = times(made.Q, made.x),
                    .A = made.A,
                    .row_lower = image,
                    .row_upper = image,
                    .lower = Vector(n, -2),
                    .upper = Vector(n, 2)};
    Vector multipliers(m);
    for (Index i = 0; i < m; ++i) {
      const Index kind = draw.below(4);
      if (kind > 0) made.program.row_upper[i] = inf;
      if (kind == 3) made.program.row_lower[i] -= row_scale;
      if (kind < 2) multipliers[i] = draw.uniform() * cost_scale / row_scale;
    }
    const Vector pull = times(transposed(made.A), multipliers);
    for (Index j = 0; j < n; ++j) made.program.c[j] = pull[j] - made.program.c[j];
    return made;
  }

  [[nodiscard]] Wide objective(ConstVectorView at) const {
    const WideVector curved = misfit(Q, at);
    Wide sum = 0;
    for (Index j = 0; j < at.size(); ++j) sum += (curved[static_cast<std::size_t>(j)] / 2 + program.c[j]) * at[j];
    return sum;
  }

  bool check(ConstVectorView found, const Report& report) const {
    INFO(report.method);
    CHECK((report.status != Status::primal_infeasible && report.status != Status::dual_infeasible));
    if (!converged_or_explained(report)) return false;
    WideVector violations = misfit(A, found);
    for (Index i = 0; i < A.rows(); ++i) {
      Wide& value = violations[static_cast<std::size_t>(i)];
      value -= std::clamp<Wide>(value, program.row_lower[i], program.row_upper[i]);
    }
    CHECK(length(violations) <= 1e-5 * length(A.values()));
    CHECK(std::all_of(found.begin(), found.end(), [](double entry) { return std::abs(entry) <= 2 + 1e-5; }));
    CHECK(objective(found) - objective(x) <= 1e-5 * (length(program.c) + length(Q.values())));
    return true;
  }
};

}  // namespace

TEST_CASE("property: minimize") {
  for_many_problems(0.6, [](Draw& draw) {
    const Bowl bowl = Bowl::from(draw);
    const auto method = static_cast<MinimizeMethod>(draw.below(static_cast<Index>(MinimizeMethod::trust_exact) + 1));
    const double bound = method == MinimizeMethod::lbfgsb ? 0.5 : inf;
    const Vector lower(bound < inf ? bowl.start.size() : 0, -bound);
    const Vector upper(lower.size(), bound);
    const auto [x, report] = minimize(least_squares_objective(bowl.A, bowl.b), bowl.start,
                                      {.method = method, .max_iterations = 2000, .lower = lower, .upper = upper});
    CHECK(report.status != Status::dual_infeasible);
    if (report.converged()) CHECK_MESSAGE(bowl.is_solved_by(x, 1e-6, 0, bound), report.method);
    return converged_or_explained(report);
  });
}

TEST_CASE("property: nonlinear least squares and equations") {
  for_many_problems(0.6, [](Draw& draw) {
    const Bowl bowl = Bowl::from(draw);
    const Residuals residuals{.count = bowl.b.size(),
                              .values =
                                  [&](ConstVectorView x, VectorView r) {
                                    const WideVector wide = misfit(bowl.A, x, bowl.b);
                                    std::transform(wide.begin(), wide.end(), r.begin(),
                                                   [](Wide entry) { return static_cast<double>(entry); });
                                  },
                              .jacobian = [&](ConstVectorView /*x*/) { return bowl.A; }};
    const bool is_system = bowl.A.rows() == bowl.A.cols();
    const auto [x, report] = (is_system ? solve_nonlinear : nonlinear_least_squares)(residuals, bowl.start, {});
    if (!converged_or_explained(report)) return false;
    CHECK(bowl.is_solved_by(x, 1e-6));
    if (is_system)
      CHECK(length(misfit(bowl.A, x, bowl.b)) <= 1e-9 * length(bowl.b) + 1e-14 * length(bowl.A.values()) * length(x));
    return true;
  });
}

TEST_CASE("property: roots and minima in one variable") {
  for_many_problems(0.8, [](Draw& draw) {
    const double width = draw.scale();
    const double height = draw.scale();
    const double answer = draw.uniform(-1, 1) * width;
    const double power = draw.among({1.0, 3.0});
    const ScalarFunction odd{.value = [&](double x) { return height * std::pow((x - answer) / width, power); }};
    const ScalarFunction even{.value = [&](double x) { return odd.value(x) * ((x - answer) / width); }};
    const auto [x, report] =
        draw.chance(0.5)
            ? find_root(odd, Interval{-width, width}, {.method = static_cast<RootMethod>(draw.below(4))})
            : minimize_scalar(even, Interval{-width, width}, {.method = static_cast<ScalarMethod>(draw.below(6))});
    if (report.converged()) CHECK_MESSAGE(std::abs(x - answer) <= 1e-5 * width, report.method);
    return converged_or_explained(report);
  });
}

TEST_CASE("property: LP and QP") {
  for_many_problems(0.8, [](Draw& draw) {
    const Planted planted = Planted::from(draw, draw.chance(0.5));
    const auto [x, report] = optimize(planted.program, {.method = static_cast<QpMethod>(draw.below(3))});
    return planted.check(x, report);
  });
}

TEST_CASE("property: SDP") {
  for_many_problems(0.7, [](Draw& draw) {
    const Matrix S = draw.symmetric(draw.size(10), draw.scale());
    const double unit = draw.scale();
    SemidefiniteProgram program{.c = {1}, .blocks = {S.rows()}};
    for (Index j = 0; j < S.rows(); ++j) {
      program.entries.push_back({1, 0, j, j, unit});
      for (Index i = 0; i <= j; ++i) program.entries.push_back({0, 0, i, j, S(i, j)});
    }
    const auto [x, report] = optimize(program);
    CHECK((report.status != Status::primal_infeasible && report.status != Status::dual_infeasible));
    const Wide size = length(S.values());
    if (report.converged() && size > 0)
      CHECK(std::abs(Wide{x[0]} * unit - symmetric_eigenvalues(S)[S.rows() - 1]) <= 1e-5 * size);
    return converged_or_explained(report);
  });
}

TEST_CASE("property: proximal and splitting methods") {
  for_many_problems(0.6, [](Draw& draw) {
    const Bowl bowl = Bowl::from(draw);
    const double l1 = static_cast<double>(bowl.first_slope) * draw.uniform(0.01, 0.5);
    const Objective f = least_squares_objective(bowl.A, bowl.b);
    const auto is_right = [&](ConstVectorView x, const Report& report) {
      if (report.converged()) CHECK_MESSAGE(bowl.is_solved_by(x, 1e-5, l1), report.method);
      return converged_or_explained(report);
    };
    if (draw.chance(0.3)) {
      const SplitSolution found = minimize_split(
          {.f = {.smooth = f}, .g = {.nonsmooth = prox::l1(l1)}, .c = bowl.start}, {.max_iterations = 2000});
      return is_right(found.z, found.report);
    }
    const auto [x, report] = minimize_composite(
        f, prox::l1(l1), bowl.start, {.method = static_cast<CompositeMethod>(draw.below(5)), .max_iterations = 2000});
    return is_right(x, report);
  });
}

TEST_CASE("property: bundle and cutting planes") {
  for_many_problems(0.6, [](Draw& draw) {
    const Index m = draw.size(8);
    const Matrix A = draw.matrix(m, draw.size(5), draw.scale());
    const Vector b = times(A, draw.vector(A.cols(), 1));
    const auto absolute_errors = [&](ConstVectorView x, VectorView gradient) {
      WideVector r = misfit(A, x, b);
      Wide sum = 0;
      for (Wide& entry : r) sum += std::abs(std::exchange(entry, std::copysign(1.0L, entry)));
      const WideVector slope = pulled_back(A, r);
      std::transform(slope.begin(), slope.end(), gradient.begin(),
                     [](Wide entry) { return static_cast<double>(entry); });
      return static_cast<double>(sum);
    };
    const auto [x, report] =
        minimize_convex({.value_and_gradient = absolute_errors}, Vector(A.cols()),
                        {.lower = Vector(A.cols(), -2), .upper = Vector(A.cols(), 2)},
                        {.method = static_cast<ConvexMethod>(draw.below(2)), .max_iterations = 200});
    if (report.converged()) CHECK_MESSAGE(length(misfit(A, x, b)) <= 1e-5 * length(A.values()), report.method);
    return converged_or_explained(report);
  });
}

TEST_CASE("property: constrained and dual methods") {
  for_many_problems(0.5, [](Draw& draw) {
    const Planted planted = Planted::from(draw, false);
    const QuadraticProgram& qp = planted.program;
    if (draw.chance(0.1)) {
      const auto [x, report] = optimize_by_dual(qp, {.max_iterations = 300});
      return planted.check(x, report);
    }
    const NonlinearProgram program{.objective = quadratic_objective(planted.Q, qp.c),
                                   .linear = {qp.A, qp.row_lower, qp.row_upper, qp.lower, qp.upper}};
    const auto [x, report] = minimize_constrained(
        program, Vector(qp.c.size()), {.method = static_cast<ConstrainedMethod>(draw.below(8)), .max_iterations = 100});
    return planted.check(x, report);
  });
}
