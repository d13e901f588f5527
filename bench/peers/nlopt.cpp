// NLopt's SLSQP, or else L-BFGS with the variant as its memory. The tolerance is on the change in f.
#include <nlopt.h>

#include <algorithm>
#include <array>
#include <string>

#include "nonlinear/problem.hpp"
#include "peer.hpp"

using orthant::bench::Derivatives;
using orthant::bench::NonlinearProblem;

namespace {

constexpr int most_evaluations = 5000;
constexpr double allowed_violation = 1e-7;

struct Buffers {
  const NonlinearProblem& problem;
  std::vector<double> gradient;
  std::vector<double> c;
  Derivatives entries{};
};

double objective(unsigned /*n*/, const double* x, double* gradient, void* data) {
  Buffers& buffers = *static_cast<Buffers*>(data);
  return buffers.problem.objective(x, gradient != nullptr ? gradient : buffers.gradient.data());
}

/// Its inequalities are c(x) <= 0. A small problem lists every entry of its Jacobian, by rows.
template <bool AreEqualities>
void constraints(unsigned count, double* values, unsigned n, const double* x, double* jacobian, void* data) {
  auto& [problem, gradient, c, entries] = *static_cast<Buffers*>(data);
  const std::size_t first = AreEqualities ? 0 : c.size() - count;
  problem.constraints(x, c.data());
  for (std::size_t i = 0; i < count; ++i) values[i] = -c[first + i];
  if (jacobian == nullptr) return;
  entries.clear();
  problem.jacobian(x, entries);
  for (std::size_t k = 0; k < std::size_t{count} * n; ++k) jacobian[k] = -entries[first * n + k].value;
}

}  // namespace

const char* peer_version() {
  static const std::string version = [] {
    std::array<int, 3> parts{};
    nlopt_version(parts.data(), &parts[1], &parts[2]);
    return std::to_string(parts[0]) + "." + std::to_string(parts[1]) + "." + std::to_string(parts[2]);
  }();
  return version.c_str();
}

int peer_minimize(NonlinearProblem* problem, double tolerance, const char* variant, std::int64_t runs, double* x,
                  double* /*y*/) {
  const bool is_slsqp = std::string_view(variant) == "slsqp";
  const std::vector<double> slack(static_cast<std::size_t>(problem->rows), allowed_violation);
  const auto equalities = static_cast<unsigned>(problem->equalities);
  const auto inequalities = static_cast<unsigned>(problem->rows) - equalities;
  Buffers buffers{*problem, problem->start, slack};
  while (runs-- > 0) {
    std::ranges::copy(problem->start, x);
    nlopt_opt solver = nlopt_create(is_slsqp ? NLOPT_LD_SLSQP : NLOPT_LD_LBFGS, static_cast<unsigned>(problem->size()));
    nlopt_set_min_objective(solver, objective, &buffers);
    if (!is_slsqp) nlopt_set_vector_storage(solver, static_cast<unsigned>(std::stoi(variant)));
    if (equalities > 0) nlopt_add_equality_mconstraint(solver, equalities, constraints<true>, &buffers, slack.data());
    if (inequalities > 0)
      nlopt_add_inequality_mconstraint(solver, inequalities, constraints<false>, &buffers, slack.data());
    if (!problem->lower.empty()) {
      for (std::size_t j = 0; j < problem->lower.size(); ++j)
        x[j] = std::clamp(x[j], problem->lower[j], problem->upper[j]);
      nlopt_set_lower_bounds(solver, problem->lower.data());
      nlopt_set_upper_bounds(solver, problem->upper.data());
    }
    nlopt_set_ftol_rel(solver, tolerance);
    nlopt_set_ftol_abs(solver, tolerance);
    nlopt_set_maxeval(solver, most_evaluations);
    double value = 0;
    nlopt_optimize(solver, x, &value);
    nlopt_destroy(solver);
  }
  return 1;
}
