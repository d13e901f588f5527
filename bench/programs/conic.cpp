// Orthant on linear, quadratic and semidefinite programs.
#include "collections.hpp"
#include "orthant/io/sdpa.hpp"

namespace orthant::bench {
namespace {

void solve_quadratic(benchmark::State& state, const Instance& instance) {
  const QuadraticProgram program = load_program(instance);
  measure(
      state, [&] { return optimize(program); },
      [&](const QpSolution& answer) {
        return answer.report.converged() ? program_error(instance, program, answer.x) : 1;
      });
}

void solve_semidefinite(benchmark::State& state, const Instance& instance) {
  const SemidefiniteProgram program = read_sdpa(instance.path);
  measure(
      state, [&] { return optimize(program); },
      [&](const SdpSolution& answer) {
        return semidefinite_error(instance, answer.report.status, answer.report.objective);
      });
}

const bool is_registered = register_collection("lp", solve_quadratic) && register_collection("qp", solve_quadratic) &&
                           register_collection("generated", solve_quadratic) &&
                           register_collection("sdp", solve_semidefinite);

}  // namespace
}  // namespace orthant::bench
