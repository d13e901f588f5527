// What keeps the ranks in step during a call: equal settings, equal threads, and limits that end all at once.
#pragma once

#include "core/checkpoint.hpp"
#include "core/field_table.hpp"
#include "core/iteration_loop.hpp"
#include "core/scalar.hpp"
#include "core/stopwatch.hpp"
#include "distributed/ranks.hpp"
#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"

namespace orthant::distributed {

/// Throws, and names the first that differs, unless every rank has the same values. `threads` and `time_limit` may.
void require_same(Team team, const Record& own);

/// With an entry for every field, set or not.
[[nodiscard]] Record settings_of(const FieldTable& table, const Record& given);

/// The least that any rank asks for, or can have: sums must round alike on all.
[[nodiscard]] int agreed_threads(const Ranks& ranks, int asked_for);

/// One rank's monitor or clock stops all, after the same iteration.
class SharedLimits {
 public:
  SharedLimits(Team team, Monitor monitor, double time_limit);
  SharedLimits(const SharedLimits&) = delete;
  SharedLimits& operator=(const SharedLimits&) = delete;

  /// Empty if no rank has a monitor or a time limit. It leaves an exception from the caller's monitor to `conclude`.
  [[nodiscard]] Monitor monitor();
  /// A checkpoint before work that cannot be interrupted, of which `own` is this rank's part. If any rank lacks the
  /// time or is told to stop, all get false, and `conclude` puts that rank's reason in the report.
  [[nodiscard]] bool allow(const char* name, const Workload& own);
  void conclude(Report& report) const;

 private:
  [[nodiscard]] bool is_told_to_stop(const Progress& progress);

  Team team_;
  Monitor own_monitor_;
  double time_limit_;
  Stopwatch clock_;
  IterationLoop set_up_;           // this rank's own limits
  std::optional<Report> refusal_;  // the status and warnings that all have agreed on
  bool has_run_out_ = false;
  bool is_stop_pending_ = false;
  std::exception_ptr failure_;
};

/// Returns body(options, limits), with options that every rank has agreed on. Call it inside Ranks::together.
template <class Options>
auto with_agreed(const Ranks& ranks, Options options, const auto& body) {
  validate(options);
  require_same(ranks.team(), settings_of(table_of<Options>(), table_of<Options>().record(options)));
  options.threads = agreed_threads(ranks, options.threads);
  SharedLimits limits(ranks.team(), std::move(options.monitor), std::exchange(options.time_limit, infinity));
  options.monitor = limits.monitor();
  auto answer = body(options, limits);
  limits.conclude(answer.report);
  return answer;
}

}  // namespace orthant::distributed
