#include "cli/watch.hpp"

#include <unistd.h>

#include <utility>

#include "cli/plots.hpp"
#include "core/format.hpp"

namespace orthant::cli {

Watch::Watch(const Invocation& invocation) : invocation_(invocation), on_terminal_(isatty(STDERR_FILENO) != 0) {}

Watch::~Watch() { finish(); }

Action Watch::observe(const Progress& progress) {
  constexpr double seconds_between_updates = 0.25;
  if (!invocation_.plot.empty() && !progress.is_interim) history_.push_back(progress.measure);
  if (on_terminal_ && progress.seconds >= last_shown_ + seconds_between_updates) {
    last_shown_ = progress.seconds;
    const std::string state = progress.is_interim ? "working" : fmt::format("error {:.2e}", progress.measure);
    fmt::print(stderr, "\riteration {}  {}  {:.1f} s\x1b[K", progress.iteration, state, progress.seconds);
  }
  return requests_.answer() ? Action::stop : Action::proceed;
}

void Watch::finish() {
  StopRequests::stop_waiting();
  if (std::exchange(last_shown_, 0) > 0) std::fputs("\r\x1b[K", stderr);
}

void Watch::finish(const Report& report, const char* measure_name, double last) {
  finish();
  if (invocation_.plot.empty()) return;
  if (history_.empty()) history_.push_back(last);
  std::string title;
  for (const std::string& operand : invocation_.operands)
    title += title.empty() || operand.empty() ? operand : " " + operand;
  title += fmt::format(": {}, {}", report.method, to_string(report.status));
  plot_history(invocation_.plot, title, measure_name, history_);
}

}  // namespace orthant::cli
