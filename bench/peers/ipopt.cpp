// Ipopt on MUMPS, with exact Hessians. The variant is its mu_strategy.
#include <IpStdCInterface.h>
#include <IpoptConfig.h>

#include <algorithm>
#include <string>

#include "nonlinear/problem.hpp"
#include "peer.hpp"

using orthant::bench::Derivatives;
using orthant::bench::NonlinearProblem;

namespace {

/// Ipopt asks for a pattern without an x, so the start stands in.
struct Functions {
  const NonlinearProblem& problem;
  std::vector<double> unused;
  std::vector<double> zeros;
  Derivatives entries{};

  const Derivatives& jacobian(const double* x) {
    entries.clear();
    problem.jacobian(x != nullptr ? x : problem.start.data(), entries);
    return entries;
  }
  const Derivatives& hessian(const double* x, double weight, const double* y) {
    entries.clear();
    problem.hessian(x != nullptr ? x : problem.start.data(), weight, y != nullptr ? y : zeros.data(), entries);
    return entries;
  }
};

Functions& of(void* data) { return *static_cast<Functions*>(data); }

Bool deliver(const Derivatives& entries, int* rows, int* columns, double* values) {
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (values != nullptr) {
      values[k] = entries[k].value;
    } else {
      rows[k] = entries[k].row;
      columns[k] = entries[k].column;
    }
  }
  return TRUE;
}

Bool value(int /*n*/, double* x, Bool /*is_new*/, double* result, void* data) {
  *result = of(data).problem.objective(x, of(data).unused.data());
  return TRUE;
}

Bool gradient(int /*n*/, double* x, Bool /*is_new*/, double* result, void* data) {
  of(data).problem.objective(x, result);
  return TRUE;
}

Bool constraints(int /*n*/, double* x, Bool /*is_new*/, int /*m*/, double* c, void* data) {
  of(data).problem.constraints(x, c);
  return TRUE;
}

Bool jacobian(int /*n*/, double* x, Bool /*is_new*/, int /*m*/, int /*count*/, int* rows, int* columns, double* values,
              void* data) {
  return deliver(of(data).jacobian(x), rows, columns, values);
}

Bool hessian(int /*n*/, double* x, Bool /*is_new*/, double weight, int /*m*/, double* y, Bool /*is_new_y*/,
             int /*count*/, int* rows, int* columns, double* values, void* data) {
  return deliver(of(data).hessian(x, weight, y), rows, columns, values);
}

}  // namespace

const char* peer_version() { return IPOPT_VERSION; }

int peer_minimize(NonlinearProblem* problem, double tolerance, const char* variant, std::int64_t runs, double* x,
                  double* y) {
  Functions f{*problem, problem->start, std::vector(static_cast<std::size_t>(problem->rows), 0.0)};
  std::vector<double> row_upper(f.zeros.size(), NonlinearProblem::no_bound);
  std::fill_n(row_upper.begin(), problem->equalities, 0.0);
  ApplicationReturnStatus status = Solve_Succeeded;
  while (runs-- > 0) {
    std::ranges::copy(problem->start, x);
    const auto jacobian_entries = static_cast<int>(f.jacobian(nullptr).size());
    const auto hessian_entries = static_cast<int>(f.hessian(nullptr, 1, nullptr).size());
    IpoptProblem solver = CreateIpoptProblem(problem->size(), problem->lower.data(), problem->upper.data(),
                                             problem->rows, f.zeros.data(), row_upper.data(), jacobian_entries,
                                             hessian_entries, 0, value, constraints, gradient, jacobian, hessian);
    AddIpoptStrOption(solver, std::string("sb").data(), std::string("yes").data());
    AddIpoptStrOption(solver, std::string("mu_strategy").data(), std::string(variant).data());
    AddIpoptIntOption(solver, std::string("print_level").data(), 0);
    AddIpoptNumOption(solver, std::string("bound_relax_factor").data(), 0);
    AddIpoptNumOption(solver, std::string("tol").data(), tolerance);
    status = IpoptSolve(solver, x, nullptr, nullptr, y, nullptr, nullptr, &f);
    FreeIpoptProblem(solver);
  }
  return status == Solve_Succeeded || status == Solved_To_Acceptable_Level ? 1 : 0;
}
