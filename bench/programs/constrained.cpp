// Orthant on nonlinear programs.
#include "nonlinear_cases.hpp"
#include "support/optimal_control.hpp"

namespace orthant::bench {
namespace {

void small(benchmark::State& state, const testing::HockSchittkowski& problem) {
  const NonlinearProgram program = problem.program();
  measure(
      state, [&] { return minimize_constrained(program, problem.start); },
      [&](const ConstrainedSolution& answer) {
        return answer.report.converged() ? problem.error(answer.x.data()) : 1;
      });
}
const bool is_registered = register_hock_schittkowski(small, 200);

void control(benchmark::State& state, Index steps) {
  const testing::OptimalControl problem(steps);
  const NonlinearProgram program = problem.program();
  const Vector start(problem.variables());
  measure(
      state, [&] { return minimize_constrained(program, start); },
      [&](const ConstrainedSolution& answer) {
        state.counters["steps"] = static_cast<double>(answer.report.iterations);
        return answer.report.converged() ? problem.error(answer.x.data(), answer.report.multipliers.constraints.data())
                                         : 1;
      });
}
ORTHANT_BENCHMARK("control_small", 1, control, control_steps / 10);
ORTHANT_BENCHMARK("control", 1, control, control_steps);

}  // namespace
}  // namespace orthant::bench
