// Whether a point of `minimize` that has met the tolerance is really near a minimum, and the way on if it is not.
#pragma once

#include "core/stall_detector.hpp"
#include "smooth/descent.hpp"
#include "smooth/stopping/distance.hpp"

namespace orthant::smooth {

/// A point passes when its forward error is within the accuracy, and either f or x is right to the square of that.
/// A minimum of 0 allows only the second.
///
/// The check estimates Newton's step. If the method is not closing in by itself, that step is taken as a correction.
class MinimumCheck {
 public:
  enum class Verdict {
    minimum,
    corrected,  ///< The scratch point is lower, and the method is to go on from there.
    not_yet,
  };

  /// Borrows both.
  MinimumCheck(Evaluator& evaluator, double tolerance, Iterate& scratch);

  [[nodiscard]] bool is_due(double gradient_norm, const Assessment& assessment) const;
  [[nodiscard]] Verdict examine(const Iterate& point, const Assessment& assessment, bool may_correct);
  /// For a point from which the method has found no step.
  [[nodiscard]] Verdict examine_dead_end(const Iterate& point, const Assessment& assessment);

  /// Whether the gradient is no larger than its own change when x moves in its last digits.
  [[nodiscard]] bool is_gradient_at_rounding(const Iterate& point, const Assessment& assessment);

 private:
  enum class Remedy { none, if_slow, always };

  [[nodiscard]] Verdict judge(const Iterate& point, const Assessment& assessment, Remedy remedy);
  [[nodiscard]] bool correct(const Iterate& point, ConstVectorView step);

  Evaluator& evaluator_;
  double accuracy_;
  Iterate& scratch_;
  stopping::CheckSchedule schedule_;
  StallDetector progress_;
  StallDetector stragglers_;
  double last_gain_ = infinity;
  double last_value_ = infinity;
};

}  // namespace orthant::smooth
