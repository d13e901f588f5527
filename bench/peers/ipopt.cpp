// Ipopt on MUMPS, with exact Hessians for the control problem and its quasi-Newton method for the small ones.
#include <IpStdCInterface.h>

#include <numeric>

#include "nonlinear_cases.hpp"
#include "support/optimal_control.hpp"

namespace orthant::bench {
namespace {

using Entries = std::vector<SparseEntry>;
using Int = ::Index;

/// A problem with Lagrangian weight f + y^T c.
struct Functions {
  std::function<double(const double* x, double* gradient)> objective;
  std::function<void(const double* x, double* c)> constraints;
  std::function<Entries(const double* x)> jacobian;
  std::function<Entries(const double* x, double weight, const double* y)> hessian;
  Vector x, y, lower, upper, row_upper;
};

Functions& of(void* data) { return *static_cast<Functions*>(data); }

Bool deliver(const Entries& entries, Int* rows, Int* columns, double* values) {
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (values != nullptr) {
      values[k] = entries[k].value;
    } else {
      rows[k] = static_cast<Int>(entries[k].row);
      columns[k] = static_cast<Int>(entries[k].column);
    }
  }
  return TRUE;
}

Functions solve(Functions f) {
  const auto value = [](Int /*n*/, double* x, Bool /*is_new*/, double* result, void* data) -> Bool {
    *result = of(data).objective(x, nullptr);
    return TRUE;
  };
  const auto gradient = [](Int /*n*/, double* x, Bool /*is_new*/, double* result, void* data) -> Bool {
    of(data).objective(x, result);
    return TRUE;
  };
  const auto constraints = [](Int /*n*/, double* x, Bool /*is_new*/, Int /*m*/, double* c, void* data) -> Bool {
    of(data).constraints(x, c);
    return TRUE;
  };
  const auto jacobian = [](Int /*n*/, double* x, Bool /*is_new*/, Int /*m*/, Int /*count*/, Int* rows, Int* columns,
                           double* values, void* data) {
    return deliver(of(data).jacobian(x != nullptr ? x : of(data).x.data()), rows, columns, values);
  };
  const auto hessian = [](Int /*n*/, double* x, Bool /*is_new*/, double weight, Int /*m*/, double* y, Bool /*is_new_y*/,
                          Int /*count*/, Int* rows, Int* columns, double* values, void* data) {
    const Functions& given = of(data);
    return deliver(given.hessian(x != nullptr ? x : given.x.data(), weight, y != nullptr ? y : given.y.data()), rows,
                   columns, values);
  };
  const auto size = [](const auto& list) { return static_cast<Int>(list.size()); };
  Vector zeros(f.y.size());
  IpoptProblem solver =
      CreateIpoptProblem(size(f.x), f.lower.data(), f.upper.data(), size(f.y), zeros.data(), f.row_upper.data(),
                         size(f.jacobian(f.x.data())), f.hessian ? size(f.hessian(f.x.data(), 1, f.y.data())) : 0, 0,
                         value, constraints, gradient, jacobian, hessian);
  const auto set = [&](std::string name, std::string choice) { AddIpoptStrOption(solver, name.data(), choice.data()); };
  set("sb", "yes");
  if (!f.hessian) set("hessian_approximation", "limited-memory");
  if (const char* strategy = std::getenv("IPOPT_MU_STRATEGY")) set("mu_strategy", strategy);
  AddIpoptIntOption(solver, std::string("print_level").data(), 0);
  AddIpoptNumOption(solver, std::string("bound_relax_factor").data(), 0);
  IpoptSolve(solver, f.x.data(), nullptr, nullptr, f.y.data(), nullptr, nullptr, &f);
  FreeIpoptProblem(solver);
  return f;
}

void small(benchmark::State& state, const testing::HockSchittkowski& problem) {
  const auto n = static_cast<std::int64_t>(problem.start.size());
  const std::int64_t m = std::ssize(problem.at(problem.start.data())) - 1;
  Functions f{};
  f.objective = [&](const double* x, double* gradient) {
    if (gradient != nullptr) std::copy_n(problem.at(x)[0].gradient.data(), n, gradient);
    return problem.at(x)[0].value;
  };
  f.constraints = [&](const double* x, double* c) {
    std::transform(problem.at(x).begin() + 1, problem.at(x).end(), c, std::mem_fn(&testing::Dual::value));
  };
  f.jacobian = [&](const double* x) {
    Entries entries;
    const testing::Dual* rows = problem.at(x).data() + 1;
    for (std::int64_t k = 0; k < m * n; ++k)
      entries.push_back({k / n, k % n, rows[k / n].gradient.at(static_cast<std::size_t>(k % n))});
    return entries;
  };
  f.x = Vector(ConstVectorView(problem.start));
  f.y = Vector(m);
  f.lower = problem.lower.empty() ? Vector(n, -1e20) : Vector(ConstVectorView(problem.lower));
  f.upper = problem.upper.empty() ? Vector(n, 1e20) : Vector(ConstVectorView(problem.upper));
  f.row_upper = Vector(m, 1e20);
  std::fill_n(f.row_upper.data(), problem.equalities, 0.0);
  measure(state, [&] { return solve(f); }, [&](const Functions& solved) { return problem.error(solved.x.data()); });
}
const bool is_registered = register_hock_schittkowski(small, 1);

void control(benchmark::State& state, std::int64_t steps) {
  const testing::OptimalControl problem(steps);
  const std::int64_t n = problem.variables();
  Functions f{};
  f.objective = [n](const double* x, double* gradient) {
    if (gradient != nullptr) std::copy_n(x, n, gradient);
    return std::inner_product(x, x + n, x, 0.0) / 2;
  };
  f.constraints = std::bind_front(&testing::OptimalControl::values, problem);
  f.jacobian = std::bind_front(&testing::OptimalControl::jacobian, problem);
  f.hessian = [&](const double* x, double weight, const double* y) {
    Entries entries = problem.curvature(x, y);
    for (std::int64_t j = 0; j < n; ++j) entries.push_back({j, j, weight});
    return entries;
  };
  f.x = f.lower = f.upper = Vector(n);
  f.y = f.row_upper = Vector(problem.constraints());
  for (std::int64_t j = 0; j < n; ++j) {
    f.lower[j] = testing::OptimalControl::lower(j);
    f.upper[j] = testing::OptimalControl::upper(j);
  }
  measure(
      state, [&] { return solve(f); },
      [&](const Functions& solved) {
        Vector y = solved.y;
        for (double& entry : y) entry = -entry;
        return problem.error(solved.x.data(), y.data());
      });
}
ORTHANT_BENCHMARK("control", 1, control, control_steps);

}  // namespace
}  // namespace orthant::bench
