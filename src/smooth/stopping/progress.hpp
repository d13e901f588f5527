// Two ways in which an iteration gets nowhere: it stalls, or it runs away.
#pragma once

#include <algorithm>

#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"

namespace orthant::stopping {

/// The share of its least error that a method with superlinear convergence is expected to get below.
inline constexpr double notable_progress = 0.9;

/// A method has stalled when, `patience` times in a row, its error has not fallen below `share` of the least so far
/// and its merit has not improved.
class StallDetector {
 public:
  StallDetector(int patience, double share) : patience_(patience), share_(share) {}

  void observe(double error, bool has_improved_merit = false) {
    idle_ = error < share_ * least_ || has_improved_merit ? 0 : idle_ + 1;
    least_ = std::min(least_, error);
  }
  [[nodiscard]] bool has_stalled() const { return idle_ >= patience_; }
  /// After a remedy, the method gets its patience again.
  void forgive() { idle_ = 0; }

 private:
  int patience_;
  double share_;
  double least_ = infinity;
  int idle_ = 0;
};

/// Tells a distant minimum from none, by the growth of x while the objective falls.
class RunawayDetector {
 public:
  /// A bound beyond this counts as none, so an x that has grown as much has no minimum left to find.
  static constexpr double endless_growth = 1e20;

  /// Only the first call counts.
  void begin(ConstVectorView x, double objective) {
    if (first_size_ > 0) return;
    first_size_ = 1 + kernels::norm_inf(x);
    first_objective_ = objective;
  }

  [[nodiscard]] bool has_run_away(ConstVectorView x, double objective, double growth = endless_growth) const {
    return objective < first_objective_ && kernels::norm_inf(x) > growth * first_size_;
  }

  /// Far out, a slope drowns in the rounding errors of steeper terms. It is real if, across x, it rivals the whole fall.
  [[nodiscard]] bool is_still_falling(ConstVectorView x, double objective, ConstVectorView slope) const {
    constexpr double far = 1e6;
    constexpr double rivalling = 1e-3;  // a logarithm, the slowest endless fall, keeps above this up to overflow
    if (!has_run_away(x, objective, far)) return false;
    double across = 0;
    for (Index j = 0; j < x.size(); ++j) across += std::abs(slope[j] * x[j]);
    return across > rivalling * (first_objective_ - objective);
  }

 private:
  double first_size_ = 0;
  double first_objective_ = 0;
};

inline constexpr Ending runs_away{
    Status::dual_infeasible,
    "x runs away while it stays feasible, so the objective seems unbounded; look for a missing bound or a wrong sign"};

}  // namespace orthant::stopping
