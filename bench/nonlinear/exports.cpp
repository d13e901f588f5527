// The problems by name, with their data and functions, for bench/sides/nonlinear.py.
#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "nonlinear/problem.hpp"
#include "support/hock_schittkowski.hpp"
#include "support/mgh.hpp"

using orthant::bench::Derivatives;
using orthant::bench::NonlinearProblem;

namespace orthant::bench {
namespace {

NonlinearProblem from_published(const testing::HockSchittkowski& given) {
  const auto n = static_cast<int>(given.start.size());
  const int rows = static_cast<int>(given.at(given.start.data()).size()) - 1;
  NonlinearProblem made{given.start, given.lower, given.upper, rows, given.equalities};
  made.lower.resize(given.start.size(), -NonlinearProblem::no_bound);
  made.upper.resize(given.start.size(), NonlinearProblem::no_bound);
  made.objective = [&given, n](const double* x, double* g) {
    const testing::Dual& f = given.at(x).front();
    std::copy_n(f.gradient.data(), n, g);
    return f.value;
  };
  made.constraints = [&given](const double* x, double* c) {
    const std::vector<testing::Dual>& formulas = given.at(x);
    std::transform(formulas.begin() + 1, formulas.end(), c, std::mem_fn(&testing::Dual::value));
  };
  made.jacobian = [&given, n, rows](const double* x, Derivatives& entries) {
    const testing::Dual* c = given.at(x).data() + 1;
    for (int i = 0; i < rows; ++i) {
      const double* slopes = c[i].gradient.data();
      for (int j = 0; j < n; ++j) entries.push_back({i, j, slopes[j]});
    }
  };
  made.optimum = given.optimum;
  return made;
}

NonlinearProblem* counting_evaluations(const testing::MghProblem& given) {
  auto* made = new NonlinearProblem{.start = given.start};
  made->objective = [&given, made](const double* x, double* g) {
    const double value = given.evaluate(x, g);
    ++made->evaluations;
    if (made->evaluations_needed == 0 && given.is_solved_by(value)) made->evaluations_needed = made->evaluations;
    return value;
  };
  return made;
}

NonlinearProblem* create(std::string_view name, int size) {
  const auto position = static_cast<std::size_t>(size);
  if (name == "mgh" && position < testing::mgh_problems().size())
    return counting_evaluations(testing::mgh_problems()[position]);
  if (name == "hock_schittkowski" && position < testing::hock_schittkowski().size())
    return new NonlinearProblem(from_published(testing::hock_schittkowski()[position]));
  if (name == "rosenbrock") return new NonlinearProblem(rosenbrock(size));
  if (name == "surface" || name == "obstacle") return new NonlinearProblem(minimal_surface(size, name == "obstacle"));
  if (name.ends_with("network")) return new NonlinearProblem(network_smoothing(size, name == "bounded_network"));
  if (name == "chain") return new NonlinearProblem(spring_chain(size));
  if (name == "oscillator") return new NonlinearProblem(oscillator_control(size));
  if (name == "semilinear") return new NonlinearProblem(semilinear_control(size));
  return name == "power_flow" ? new NonlinearProblem(power_flow(size)) : nullptr;
}

}  // namespace
}  // namespace orthant::bench

#pragma GCC visibility push(default)
extern "C" {

/// In a collection, `size` is the position. Gives null past its end. The problem lasts as long as the process.
/// `shape` gets the numbers of variables, rows and equalities.
NonlinearProblem* problem_create(const char* name, std::int64_t size, std::int64_t* shape) {
  NonlinearProblem* made = orthant::bench::create(name, static_cast<int>(size));
  if (made != nullptr) std::ranges::copy(std::array{made->size(), made->rows, made->equalities}, shape);
  return made;
}

/// Returns the optimum. Bounds that the problem lacks stay as they are.
double problem_describe(const NonlinearProblem* problem, double* start, double* lower, double* upper) {
  std::ranges::copy(problem->start, start);
  std::ranges::copy(problem->lower, lower);
  std::ranges::copy(problem->upper, upper);
  return problem->optimum;
}

double problem_objective(const NonlinearProblem* problem, const double* x, double* gradient) {
  return problem->objective(x, gradient);
}

/// Writes c(x), and adds J^T y to the gradient.
void problem_constraints(const NonlinearProblem* problem, const double* x, const double* y, double* c,
                         double* gradient) {
  if (problem->rows == 0) return;
  problem->constraints(x, c);
  Derivatives entries;
  problem->jacobian(x, entries);
  for (const auto& [i, j, value] : entries) gradient[j] += y[i] * value;
}

/// Gives 0 if the minimum was not reached, and starts the count again.
std::int64_t problem_take_evaluations(NonlinearProblem* problem) {
  problem->evaluations = 0;
  return std::exchange(problem->evaluations_needed, 0);
}
}
#pragma GCC visibility pop
