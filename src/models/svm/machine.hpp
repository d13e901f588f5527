// One two-class SVM. With beta = label alpha, its dual maximises the sum of alpha less |w|^2 / 2, for
// w = the sum of beta times the samples' features, subject to 0 <= alpha <= cost and to the sum of beta being 0.
#pragma once

#include "core/stall_detector.hpp"
#include "models/svm/kernel_rows.hpp"
#include "models/task.hpp"

namespace orthant::models {

struct TwoClasses {
  Vector labels;
  Vector costs;  ///< c times each row's weight. A row with 0 is left out.
  bool is_hard;  ///< The others are then infinite.
  /// Of the samples in the space of w, squared. No margin far below it can be told from none.
  double squared_radius;
};

struct Machine {
  Vector beta;
  Vector w;  ///< Only from the solvers for the linear kernel.
  double bias = 0;
  double squared_norm = 0;  ///< Of the primal point's w.
  double dual = 0;
  double gap = infinity;  ///< Relative.
  Ending ending{Status::inaccurate};
};

/// Completes a machine from the outputs of a primal point without a bias, and from the squared length of the w of its
/// feasible beta. It takes the best bias, and for a hard margin scales the primal point to meet it. Returns that scale.
double certify(const TwoClasses& problem, ConstVectorView outputs, double dual_squared_norm, Machine& machine);

/// Scales down the class whose multipliers weigh more, so that beta sums to 0.
void balance(VectorView beta);

/// The classes' convex hulls are at most 2 |w| / (the sum of alpha) apart.
[[nodiscard]] bool shows_overlap(const TwoClasses& problem, ConstVectorView beta, double dual_squared_norm);

/// Counts an iteration. Returns why it is the last, if it is.
class SvmProgress {
 public:
  SvmProgress(IterationLoop& loop, int patience)
      : loop_(loop), progress_(patience + 1, notable_progress), gap_progress_(progress_) {}
  [[nodiscard]] bool ends(const TwoClasses& problem, double dual_squared_norm, Machine& machine);

 private:
  IterationLoop& loop_;
  StallDetector progress_;
  StallDetector gap_progress_;
  double best_dual_ = 0;
};

[[nodiscard]] Machine solve_with_kernel(const TwoClasses& problem, const KernelRows& samples, double cache_megabytes,
                                        IterationLoop& loop);
/// For the linear kernel with few features.
[[nodiscard]] Machine solve_by_interior_point(const TwoClasses& problem, const Task& task, IterationLoop& loop);
/// For the linear kernel with many features and a soft margin. Its w is for the samples as they are given.
[[nodiscard]] Machine solve_by_dual_descent(const TwoClasses& problem, const KernelRows& samples, IterationLoop& loop);

}  // namespace orthant::models
