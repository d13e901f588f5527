// The course of an SDP solve: choose the units of the rows, run the method, and after a failure try the other units.
#include "conic/measures.hpp"
#include "conic/sdp/balance.hpp"
#include "conic/sdp/interior_point.hpp"
#include "conic/tables.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace sdp {
namespace {

double error_of(const SdpReport& report) {
  return Measures{.primal = report.primal_residual, .dual = report.dual_residual, .gap = report.duality_gap}.worst();
}

/// Whether a rough solution confirms a better one, to its own accuracy.
bool confirms(const SdpReport& rough, const SdpReport& better) {
  const double error = error_of(rough);
  return error <= far_error && std::abs(rough.objective - better.objective) <= 100 * error * std::abs(rough.objective);
}

/// Entries that are small by nature mislead the balance, so the caller's units come first unless they are plainly bad.
SdpSolution solve(const SemidefiniteProgram& program, IterationLoop& loop) {
  std::vector<BlockData> blocks = sort_into_blocks(program);
  const Balance balance = find_balance(blocks, program.c);
  // In rows of very different sizes, the norms would hide the errors of the small ones.
  const bool must_balance = balance.disparity > 1e4;
  const bool starts_balanced = must_balance || balance.change > 1e8;
  if (starts_balanced) apply(balance, blocks);
  SdpSolution first = interior_point(blocks, program.c, loop);
  const bool other_units_may_help = balance.change > (error_of(first.report) > far_error ? 4 : 1e4);
  if (first.report.status != Status::inaccurate || !other_units_may_help) return first;

  if (starts_balanced) {
    blocks = sort_into_blocks(program);
  } else {
    apply(balance, blocks);
  }
  SdpSolution second = interior_point(blocks, program.c, loop);
  const Status status = second.report.status;
  const bool has_proof = status == Status::primal_infeasible || status == Status::dual_infeasible;
  const bool is_trusted = !must_balance || confirms(first.report, second.report);
  if (has_proof || (is_trusted && error_of(second.report) < error_of(first.report))) return second;
  if (status != Status::converged) first.report.status = status;
  first.report.iterations = second.report.iterations;
  first.report.seconds = second.report.seconds;
  explain(first.report);
  return first;
}

}  // namespace
}  // namespace sdp

SdpSolution optimize(const SemidefiniteProgram& program, const SdpOptions& options) {
  // Six digits of the objective. Rounding in S^-1 stops many programs that do have a solution near seven.
  IterationLoop loop(Controls::from(options, 5e-7, 200));
  validate(options);
  const ScopedThreads threads(options.threads);
  return sdp::solve(program, loop);
}

}  // namespace orthant
