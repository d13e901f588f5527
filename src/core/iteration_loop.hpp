// The bookkeeping of every iterative method: the count, the limits and the monitor.
#pragma once

#include <optional>
#include <string>

#include "core/function_ref.hpp"
#include "core/scalar.hpp"
#include "core/stopwatch.hpp"
#include "orthant/core/error.hpp"
#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"

namespace orthant {

/// How a cycle or a solve ended, and for a failure, why.
struct Ending {
  Status status;
  std::string_view reason{};
};

/// Whether the caller's time limit or monitor ended the solve.
[[nodiscard]] inline bool is_interruption(std::optional<Status> status) {
  return status == Status::stopped || status == Status::time_limit;
}

/// The controls of an options struct, with its defaults filled in.
struct Controls {
  double tolerance = 0;
  Index max_iterations = 0;
  double time_limit = infinity;
  Monitor monitor{};
  bool is_stopped = false;  ///< The monitor has stopped an earlier part of the same solve.

  template <class Options>
  static Controls from(const Options& options, double default_tolerance, Index default_max_iterations) {
    return {.tolerance = options.tolerance.value_or(default_tolerance),
            .max_iterations = options.max_iterations.value_or(default_max_iterations),
            .time_limit = options.time_limit,
            .monitor = options.monitor};
  }

  /// For work that counts no iterations.
  template <class Options>
  static Controls limits_of(const Options& options) {
    return {.max_iterations = std::numeric_limits<Index>::max(),
            .time_limit = options.time_limit,
            .monitor = options.monitor};
  }
};

///     while (!good_enough) {
///       if (const auto limit = loop.limit_reached()) return *limit;
///       step();
///       loop.record(measure, x);
///     }
class IterationLoop {
 public:
  /// The time limit counts from the start of `clock`, so it includes the set-up.
  explicit IterationLoop(Controls controls, Stopwatch clock = {})
      : controls_(std::move(controls)), clock_(clock), last_call_(is_watched() ? clock_.seconds() : 0) {}

  [[nodiscard]] double tolerance() const { return controls_.tolerance; }
  [[nodiscard]] Index iterations() const { return iterations_; }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }
  [[nodiscard]] bool is_watched() const { return static_cast<bool>(controls_.monitor); }

  /// Why no further iteration may start, if so.
  [[nodiscard]] std::optional<Status> limit_reached() const {
    if (interruption_) return interruption_;
    if (stopped_at_ < infinity) return Status::stopped;
    if (iterations_ >= controls_.max_iterations) return Status::iteration_limit;
    if (controls_.time_limit < infinity && clock_.seconds() >= controls_.time_limit) return Status::time_limit;
    return std::nullopt;
  }

  /// Counts an iteration and shows it to the monitor.
  void record(double measure, ConstVectorView x = {}, std::optional<double> objective = {});

  /// Whether even the step in progress has to end; limit_reached() then says why. A long step asks several times a
  /// second, and the monitor gets its interim calls from here.
  [[nodiscard]] bool must_break_off();

  /// Runs `work`, whose checkpoints (core/checkpoint.hpp) may end it early, and returns the reason if one did.
  /// The monitor is shown `start` until there is an iterate. A loop without limits leaves those of an outer one in
  /// force.
  [[nodiscard]] std::optional<Status> interruptibly(FunctionRef<void()> work, ConstVectorView start = {});

  /// The same for a whole method, which keeps its best point outside. An error code from a C callback ends it too.
  [[nodiscard]] Ending run(FunctionRef<Ending()> method, ConstVectorView start = {});

  /// The monitor for a solve that serves this one: `after_step` sees its iterations, and these limits hold within them.
  [[nodiscard]] Monitor for_inner_method(Monitor after_step);

  /// What a checkpoint throws. It is no std::exception, so that no handler of errors takes it.
  struct Interruption {};
  /// How long a piece of work may take that cannot be interrupted.
  [[nodiscard]] double seconds_available() const;
  void decline(const char* name, double forecast_seconds);
  /// Sets the status after an interruption, with a warning if work was declined.
  void report_interruption(Report& report) const;

 private:
  [[nodiscard]] bool has_limits() const { return is_watched() || controls_.time_limit < infinity; }
  [[nodiscard]] bool is_told_to_stop(Progress progress);
  void remember_point(ConstVectorView x);

  Controls controls_;
  Stopwatch clock_;
  Index iterations_ = 0;
  double last_call_;                                                 // of the monitor
  double stopped_at_ = controls_.is_stopped ? -infinity : infinity;  // when it asked to stop
  std::optional<Status> interruption_;
  std::string refusal_;
  Vector point_;  // for interim calls
};

/// With its remedy.
[[nodiscard]] const char* usual_cause(Status status);
/// Gives that to a report that has not converged and has no warning yet.
void explain(Report& report);

void conclude(Report& report, Ending ending, const IterationLoop& loop);

}  // namespace orthant
