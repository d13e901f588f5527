#include "orthant/smooth/scalar.hpp"

#include <cmath>
#include <numbers>

#include "support/check.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

const ScalarFunction valley{[](double x) { return std::exp(x) - 2 * x; }, [](double x) { return std::exp(x) - 2; },
                            [](double x) { return std::exp(x); }};
const ScalarFunction square_less_two{[](double x) { return x * x - 2; }, [](double x) { return 2 * x; }};

}  // namespace

TEST_CASE("every method finds a minimum inside or at an end, in the steps that its order allows") {
  using enum ScalarMethod;
  for (const auto& [method, fewest, most] :
       {std::tuple{golden_section, 34, 42}, {bisection, 24, 30}, {brent, 4, 20}, {cubic, 2, 12}, {newton, 2, 9}}) {
    CAPTURE(static_cast<int>(method));
    const auto [x, report] = minimize_scalar(valley, Interval{-1, 3}, {.method = method});
    CHECK(report.converged());
    CHECK(std::abs(x - std::numbers::ln2) < 1e-7);
    CHECK(report.iterations >= fewest);
    CHECK(report.iterations <= most);
    CHECK(std::abs(minimize_scalar({valley.value}, 30.0, {.method = method}).x - std::numbers::ln2) < 1e-6);
    CHECK(std::abs(minimize_scalar(valley, Interval{1, 2}, {.method = method}).x - 1) < 1e-7);
    CHECK(std::abs(minimize_scalar({[](double z) { return z - std::log(z); }}, 5.0, {.method = method}).x - 1) < 1e-6);
  }
}

TEST_CASE("a bracket holds the minimum, if there is one") {
  const Interval found = bracket_minimum(valley, -40).value_or(Interval{});
  CHECK(found.lower < std::numbers::ln2);
  CHECK(found.upper > std::numbers::ln2);
  CHECK_FALSE(bracket_minimum({[](double x) { return x; }}, 0));
  CHECK(minimize_scalar({[](double x) { return x; }}, 0.0).report.status == Status::dual_infeasible);
}

TEST_CASE("branch and bound finds the global minimum, with a gap that holds") {
  const ScalarFunction waves{[](double x) { return std::sin(x) + std::sin(10 * x / 3); }};
  for (const Index limit : {5, 20, 100000}) {
    const auto [x, report] = minimize_scalar(waves, Interval{2.7, 7.5}, {.max_iterations = limit, .lipschitz = 4.34});
    CHECK(waves.value(x) - report.gap.value_or(-1) <= -1.899599);
    CHECK((limit < 100 || (report.converged() && std::abs(x - 5.145735) < 1e-3)));
  }
  CHECK_ERROR(minimize_scalar(waves, Interval{0, 1}, {.method = ScalarMethod::branch_and_bound}), invalid_argument,
              "lipschitz");
}

TEST_CASE("roots, from an interval or a start") {
  for (const RootMethod method : {RootMethod::bisection, RootMethod::brent, RootMethod::newton}) {
    CAPTURE(static_cast<int>(method));
    const auto [x, report] = find_root(square_less_two, Interval{0, 5}, {.method = method});
    CHECK(report.converged());
    CHECK(std::abs(x - std::numbers::sqrt2) < 1e-11);
    CHECK((report.iterations > 30) == (method == RootMethod::bisection));
    CHECK(std::abs(std::abs(find_root(square_less_two, 3.0, {.method = method}).x) - std::numbers::sqrt2) < 1e-11);
    CHECK_FALSE(
        find_root({[](double z) { return 1 / (z - 0.3); }}, Interval{0, 1}, {.method = method}).report.converged());
    CHECK_FALSE(find_root({[](double z) { return z * z + 1; }}, 0.7, {.method = method}).report.converged());
  }
  CHECK_ERROR(find_root(square_less_two, Interval{2, 3}), invalid_argument, "sign");
}

TEST_CASE("a known multiplicity restores Newton's speed") {
  const ScalarFunction triple{[](double x) { return std::pow(x - 1, 3) * std::exp(x); },
                              [](double x) { return std::pow(x - 1, 2) * (x + 2) * std::exp(x); }};
  const auto [x, report] = find_root(triple, 2.0, {.multiplicity = 3});
  CHECK(std::abs(x - 1) < 1e-12);
  CHECK(report.iterations < 8);
  CHECK(find_root(triple, 2.0).report.iterations > 40);
}

TEST_CASE("a fixed point lies within its error bound") {
  const auto cosine = [](double x) { return std::cos(x); };
  for (const Index limit : {3, 10, 1000}) {
    const auto [x, report] = fixed_point(cosine, 1, {.max_iterations = limit, .contraction = std::sin(1)});
    CHECK(std::abs(x - 0.7390851332151607) <= report.error_bound.value_or(0));
    CHECK(report.converged() == (limit == 1000));
  }
  CHECK_FALSE(fixed_point([](double x) { return 2 * x + 1; }, 1).report.converged());
}
