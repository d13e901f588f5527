// NLopt's SLSQP.
#include <nlopt.h>

#include "nonlinear_cases.hpp"

namespace orthant::bench {
namespace {

using testing::HockSchittkowski;

/// Some of a problem's formulas, each times `sign`.
struct Formulas {
  const HockSchittkowski& problem;
  std::size_t first;
  double sign;
};

void evaluate(unsigned count, double* values, unsigned n, const double* x, double* jacobian, void* data) {
  const auto& [problem, first, sign] = *static_cast<Formulas*>(data);
  const testing::Dual* formulas = problem.at(x).data() + first;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = sign * formulas[i].value;
    for (std::size_t j = 0; j < n && jacobian != nullptr; ++j) jacobian[i * n + j] = sign * formulas[i].gradient[j];
  }
}

double objective(unsigned n, const double* x, double* gradient, void* data) {
  double value = 0;
  evaluate(1, &value, n, x, gradient, data);
  return value;
}

void solve(benchmark::State& state, const HockSchittkowski& problem) {
  const auto equalities = static_cast<unsigned>(problem.equalities);
  const auto inequalities = static_cast<unsigned>(problem.at(problem.start.data()).size()) - 1 - equalities;
  std::array<Formulas, 3> parts{{{problem, 0, 1}, {problem, 1, 1}, {problem, 1 + equalities, -1}}};
  const std::vector<double> slack(10, 1e-7);
  const auto work = [&] {
    std::vector<double> x = problem.start;
    for (std::size_t j = 0; j < problem.lower.size(); ++j) x[j] = std::max(x[j], problem.lower[j]);
    for (std::size_t j = 0; j < problem.upper.size(); ++j) x[j] = std::min(x[j], problem.upper[j]);
    nlopt_opt solver = nlopt_create(NLOPT_LD_SLSQP, static_cast<unsigned>(x.size()));
    nlopt_set_min_objective(solver, objective, parts.data());
    if (equalities > 0) nlopt_add_equality_mconstraint(solver, equalities, evaluate, &parts[1], slack.data());
    if (inequalities > 0) nlopt_add_inequality_mconstraint(solver, inequalities, evaluate, &parts[2], slack.data());
    if (!problem.lower.empty()) nlopt_set_lower_bounds(solver, problem.lower.data());
    if (!problem.upper.empty()) nlopt_set_upper_bounds(solver, problem.upper.data());
    nlopt_set_ftol_rel(solver, 1e-10);
    nlopt_set_ftol_abs(solver, 1e-10);
    nlopt_set_maxeval(solver, 1000);
    double value = 0;
    nlopt_optimize(solver, x.data(), &value);
    nlopt_destroy(solver);
    return x;
  };
  measure(state, work, [&](const std::vector<double>& x) { return problem.error(x.data()); });
}
const bool is_registered = register_hock_schittkowski(solve, 200);

}  // namespace
}  // namespace orthant::bench
