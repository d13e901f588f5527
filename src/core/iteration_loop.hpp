// The bookkeeping of every iterative method: the count, the limits and the monitor.
#pragma once

#include <optional>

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

/// The controls of an options struct, with its defaults filled in.
struct Controls {
  double tolerance = 0;
  Index max_iterations = 0;
  double time_limit = infinity;
  Monitor monitor{};

  template <class Options>
  static Controls from(const Options& options, double default_tolerance, Index default_max_iterations) {
    return {.tolerance = options.tolerance.value_or(default_tolerance),
            .max_iterations = options.max_iterations.value_or(default_max_iterations),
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
  explicit IterationLoop(Controls controls, Stopwatch clock = {}) : controls_(std::move(controls)), clock_(clock) {}

  [[nodiscard]] double tolerance() const { return controls_.tolerance; }
  [[nodiscard]] Index iterations() const { return iterations_; }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }
  [[nodiscard]] bool is_watched() const { return static_cast<bool>(controls_.monitor); }

  /// Why no further iteration may start, if so.
  [[nodiscard]] std::optional<Status> limit_reached() const {
    if (stopped_) return Status::stopped;
    if (iterations_ >= controls_.max_iterations) return Status::iteration_limit;
    if (controls_.time_limit < infinity && clock_.seconds() >= controls_.time_limit) return Status::time_limit;
    return std::nullopt;
  }

  /// Counts an iteration and shows it to the monitor.
  void record(double measure, ConstVectorView x = {}, std::optional<double> objective = {}) {
    ++iterations_;
    if (!is_watched()) return;
    const Progress progress{
        .iteration = iterations_, .measure = measure, .seconds = clock_.seconds(), .x = x, .objective = objective};
    stopped_ = controls_.monitor(progress) == Action::stop;
  }

 private:
  Controls controls_;
  Stopwatch clock_;
  Index iterations_ = 0;
  bool stopped_ = false;
};

inline void conclude(Report& report, Ending ending, const IterationLoop& loop) {
  report.status = ending.status;
  if (!ending.reason.empty()) report.warnings.emplace_back(ending.reason);
  report.iterations = loop.iterations();
  report.seconds = loop.seconds();
}

/// An error code from a C callback ends an optimisation like a limit, so that its best point is not lost.
inline Ending unless_callback_fails(FunctionRef<Ending()> method) {
  try {
    return method();
  } catch (const Error& error) {
    if (error.code() != ErrorCode::callback) throw;
    return {Status::callback_failed, "a callback returned an error"};
  }
}

}  // namespace orthant
