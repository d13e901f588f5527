// Attending a long solve: progress on a terminal, signals, and the history for a plot.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "cli/signals.hpp"
#include "orthant/core/monitor.hpp"
#include "orthant/core/report.hpp"

namespace orthant::cli {

/// While it lives, Ctrl-C and SIGTERM stop the solve, which still gives its best point.
class Watch {
 public:
  explicit Watch(const Invocation& invocation);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

  /// The options that the user set, with this watch as their monitor.
  template <class Options>
  [[nodiscard]] Options options() {
    Options chosen = table_of<Options>().make(invocation_.settings);
    chosen.monitor = [this](const Progress& progress) { return observe(progress); };
    return chosen;
  }

  /// Call when the solve has returned. It clears the progress line.
  void finish();
  /// Also draws the history if --plot asks for it. `last` is the checked final measure.
  void finish(const Report& report, const char* measure_name, double last);

 private:
  Action observe(const Progress& progress);

  const Invocation& invocation_;
  StopRequests requests_;
  std::vector<double> history_;
  bool on_terminal_;
  double last_shown_ = 0;
};

}  // namespace orthant::cli
