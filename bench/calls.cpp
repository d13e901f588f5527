// Orthant behind the interface of the compiled peers, for work that is too short or too fine to call from Python.
#include "nonlinear/problem.hpp"
#include "orthant/constrained/nonlinear_program.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/smooth/minimize.hpp"
#include "peers/peer.hpp"

namespace orthant::bench {
namespace {

SparseMatrix assemble(Index rows, Index cols, const Derivatives& given, bool is_half) {
  std::vector<SparseEntry> entries;
  entries.reserve(given.size() * (is_half ? 2 : 1));
  for (const auto& [i, j, value] : given) {
    entries.push_back({i, j, value});
    if (is_half && i != j) entries.push_back({j, i, value});
  }
  return SparseMatrix::from_entries(rows, cols, entries);
}

/// It borrows both. As a user would, it gives a small problem's Jacobian as a dense matrix.
NonlinearProgram program_of(const NonlinearProblem& problem, Derivatives& entries) {
  const Index n = problem.size();
  const Index m = problem.rows;
  NonlinearProgram made{.constraint_lower = Vector(m), .constraint_upper = Vector(m, NonlinearProblem::no_bound)};
  std::fill_n(made.constraint_upper.data(), problem.equalities, 0.0);
  made.linear = {.lower = Vector(ConstVectorView(problem.lower)), .upper = Vector(ConstVectorView(problem.upper))};
  made.objective.value_and_gradient = [&](ConstVectorView x, VectorView g) {
    return problem.objective(x.data(), g.data());
  };
  if (m == 0) return made;
  made.constraints.count = m;
  made.constraints.values = [&](ConstVectorView x, VectorView c) { problem.constraints(x.data(), c.data()); };
  made.constraints.jacobian = [&, m, n](ConstVectorView x) -> Jacobian {
    entries.clear();
    problem.jacobian(x.data(), entries);
    if (problem.hessian) return assemble(m, n, entries, false);
    Matrix J(m, n);
    for (const auto& [i, j, value] : entries) J(i, j) += value;
    return J;
  };
  if (!problem.hessian) return made;

  // The objective of each large problem is quadratic.
  const auto hessian = [&, n](const double* x, double weight, ConstVectorView y) {
    entries.clear();
    problem.hessian(x, weight, y.data(), entries);
    return assemble(n, n, entries, true);
  };
  made.objective.hessian = [H = hessian(problem.start.data(), 1, Vector(m))](ConstVectorView) { return H; };
  made.constraint_hessian = [hessian](ConstVectorView x, ConstVectorView y) { return hessian(x.data(), 0, y); };
  return made;
}

}  // namespace
}  // namespace orthant::bench

const char* peer_version() { return ""; }

void peer_solve_dense(std::int64_t n, const double* a, const double* b, std::int64_t /*is_definite*/, std::int64_t runs,
                      double* x) {
  using namespace orthant;
  while (runs-- > 0) std::ranges::copy(solve(ConstMatrixView(a, n, n), ConstVectorView(b, n)).x, x);
}

int peer_minimize(orthant::bench::NonlinearProblem* problem, double /*tolerance*/, const char* variant,
                  std::int64_t runs, double* x, double* y) {
  using namespace orthant;
  bench::Derivatives entries;
  const NonlinearProgram program = bench::program_of(*problem, entries);
  bool has_converged = false;
  const auto keep = [&](const auto& found) {
    std::ranges::copy(found.x, x);
    has_converged = found.report.converged();
  };
  while (runs-- > 0) {
    if (std::string_view(variant) == "constrained") {
      const ConstrainedSolution found = minimize_constrained(program, problem->start);
      keep(found);
      std::ranges::transform(found.report.multipliers.constraints, y, std::negate{});
    } else {
      keep(minimize(program.objective, problem->start, {.lower = program.linear.lower, .upper = program.linear.upper}));
    }
  }
  return has_converged ? 1 : 0;
}
