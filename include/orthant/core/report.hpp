// What every solver says about its run. Each kind of problem adds its own measures by deriving from Report.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "orthant/core/types.hpp"

namespace orthant {

/// How a solve ended. Whatever the status, the best point found comes with it.
/// The numbers are those of the C ABI.
enum class Status {
  converged = 0,           ///< A measure recomputed from the caller's data meets the tolerance.
  iteration_limit = 1,     ///< max_iterations ran out.
  time_limit = 2,          ///< time_limit ran out.
  stopped = 3,             ///< The monitor asked to stop.
  stalled = 4,             ///< The method can make no more progress; a warning says why.
  line_search_failed = 5,  ///< No acceptable step exists along the search direction.
  non_finite = 6,          ///< NaN or Inf arose during the solve.
  inaccurate = 7,          ///< The method finished, but its answer fails the check.
  primal_infeasible = 8,   ///< No point satisfies the constraints.
  dual_infeasible = 9,     ///< The objective is unbounded.
  callback_failed = 10,    ///< A C callback of an optimisation returned an error.
};

/// The enumerator's name, such as "iteration_limit".
[[nodiscard]] ORTHANT_API std::string_view to_string(Status status) noexcept;

struct Report {
  Status status = Status::inaccurate;
  /// The method that produced the answer; never "auto".
  std::string method;
  Index iterations = 0;
  /// Wall-clock time of the call.
  double seconds = 0;
  std::vector<std::string> warnings;

  [[nodiscard]] bool converged() const noexcept { return status == Status::converged; }
};

/// An answer with its report: `auto [x, report] = solve(A, b);`
template <class Answer, class AnswerReport>
struct Result {
  Answer x;
  AnswerReport report;
};

}  // namespace orthant
