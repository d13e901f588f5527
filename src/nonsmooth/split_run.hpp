// The state that the splitting methods share, for the Lagrangian f(y) + g(z) + u^T (A y + B z - c).
#pragma once

#include "core/iteration_loop.hpp"
#include "nonsmooth/term_solver.hpp"

namespace orthant::nonsmooth {

class SplitRun {
 public:
  SplitRun(Block& first, Block& second, ConstVectorView c, const SplitOptions& options, IterationLoop& loop);

  [[nodiscard]] Ending admm();
  [[nodiscard]] Ending method_of_multipliers();
  [[nodiscard]] Ending dual_ascent();

  /// After a callback has failed there is no objective.
  [[nodiscard]] SplitSolution solution(bool may_evaluate) &&;

  bool shows_z = false;  ///< To the monitor, in place of y.

 private:
  struct Side {
    Block& block;
    Vector x;
    Vector image;  ///< Its matrix times x.
    Vector pulled;
    double error = 0;

    Side(Block& owner, ConstVectorView start);
  };

  void minimize(Side& side, ConstVectorView other_image, double penalty);
  /// One minimisation in each block, with `guess_` standing for B z in the first. Then it measures both residuals.
  void sweep(double penalty);
  void measure(double penalty);
  /// The 2-norm of the side's matrix, transposed, times v.
  [[nodiscard]] static double pulled_norm(Side& side, ConstVectorView v);
  [[nodiscard]] double curvature_of_terms();
  void measure_rows(double primal_size, bool has_guess);
  [[nodiscard]] std::optional<Ending> finish_iteration();
  void move_multipliers(double step);
  void start_near_curvature();
  void balance_penalty();

  const SplitOptions& options_;
  IterationLoop& loop_;
  ConstVectorView c_;
  Side y_;
  Side z_;
  Vector u_;
  Vector implied_;  // the multipliers for which z is optimal
  Vector guess_;
  Vector residual_;
  Vector work_;
  Vector row_peaks_;
  double penalty_;
  double middle_penalty_;        // of the range in which it adapts
  double curvature_ = infinity;  // of the terms, once it is known to be below the penalty
  double least_weight_ = 0;      // stands in for a lower penalty in the dual scale
  double last_primal_size_ = 0;
  bool measures_rows_ = false;
  double primal_ = infinity;
  double dual_ = infinity;
  double primal_peak_ = 0;
  double dual_peak_ = 0;
  double accuracy_ = infinity;
};

}  // namespace orthant::nonsmooth
