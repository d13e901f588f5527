#include "cli/watch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "cli/plots.hpp"

namespace orthant::cli {
namespace {

volatile std::sig_atomic_t interrupted = 0;

void on_interrupt(int /*signal*/) {
  interrupted = 1;
  constexpr std::string_view notice = "\northant: stopping after this step; Ctrl-C again quits at once\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, notice.data(), notice.size());
}

}  // namespace

Watch::Watch(const Invocation& invocation) : invocation_(invocation), on_terminal_(isatty(STDERR_FILENO) != 0) {
  struct sigaction handler{};
  handler.sa_handler = on_interrupt;
  handler.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &handler, &previous_handler_);
}

Watch::~Watch() {
  clear_line();
  sigaction(SIGINT, &previous_handler_, nullptr);
}

Action Watch::observe(const Progress& progress) {
  constexpr double seconds_between_updates = 0.25;
  if (!invocation_.plot.empty()) history_.push_back(progress.measure);
  if (on_terminal_ && progress.seconds >= last_shown_ + seconds_between_updates) {
    last_shown_ = progress.seconds;
    fmt::print(stderr, "\riteration {}  error {:.2e}  {:.1f} s\x1b[K", progress.iteration, progress.measure,
               progress.seconds);
  }
  return interrupted != 0 ? Action::stop : Action::proceed;
}

void Watch::clear_line() {
  if (std::exchange(last_shown_, 0) > 0) std::fputs("\r\x1b[K", stderr);
}

void Watch::finish(const Report& report, const char* measure_name, double last) {
  clear_line();
  if (invocation_.plot.empty()) return;
  if (history_.empty()) history_.push_back(last);
  std::string title;
  for (const std::string& operand : invocation_.operands)
    title += title.empty() || operand.empty() ? operand : " " + operand;
  title += fmt::format(": {}, {}", report.method, to_string(report.status));
  plot_history(invocation_.plot, title, measure_name, history_);
}

}  // namespace orthant::cli
