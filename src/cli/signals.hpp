// What Ctrl-C and a scheduler's SIGTERM do to the program.
#pragma once

#include <string>

namespace orthant::cli {

/// From here on, a signal that ends the program first removes this unfinished file, if it exists.
void remove_on_signal(std::string path);

/// While it lives, Ctrl-C and SIGTERM only ask the work to stop. A second Ctrl-C ends the program, and so does a
/// SIGTERM that goes unanswered for a few seconds.
class StopRequests {
 public:
  StopRequests();
  StopRequests(const StopRequests&) = delete;
  StopRequests& operator=(const StopRequests&) = delete;
  ~StopRequests();

  /// Whether there has been a request. The first time that there has, the work gets a few more seconds to end.
  [[nodiscard]] bool answer();
  /// The work has ended, and its results may take as long as they need to be written.
  static void stop_waiting();

 private:
  bool has_answered_ = false;
};

}  // namespace orthant::cli
