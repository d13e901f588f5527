// When an iteration has stopped getting anywhere.
#pragma once

#include "core/scalar.hpp"

namespace orthant {

/// The share of its least error that a method with superlinear convergence is expected to get below.
inline constexpr double notable_progress = 0.9;

/// A method has stalled when, `patience` times in a row, its error has not fallen below `share` of what it was at the
/// last such fall, and its merit has not improved.
class StallDetector {
 public:
  StallDetector(int patience, double share) : patience_(patience), share_(share) {}

  void observe(double error, bool has_improved_merit = false) {
    const bool has_fallen = error < share_ * least_;
    if (has_fallen) least_ = error;
    idle_ = has_fallen || has_improved_merit ? 0 : idle_ + 1;
  }
  [[nodiscard]] bool has_stalled() const { return idle_ >= patience_; }
  /// How many times in a row there has been no progress.
  [[nodiscard]] int idle() const { return idle_; }
  /// After a remedy, the method gets its patience again.
  void forgive() { idle_ = 0; }

 private:
  int patience_;
  double share_;
  double least_ = infinity;
  int idle_ = 0;
};

}  // namespace orthant
