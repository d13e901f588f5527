// An objective that falls without end.
#pragma once

#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"

namespace orthant::stopping {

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

  /// Far out, a slope drowns in the rounding errors of steeper terms. It is real if, across x, it rivals the whole
  /// fall.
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
