// The default solver of every penalised model. Each iteration certifies the point, discards the columns that the gap
// proves to be zero (Fercoq, Gramfort and Salmon), admits the worst violators to a working set, and minimises the
// penalty plus the loss's quadratic model there. For the logistic loss that is a proximal Newton step.
#pragma once

#include "models/penalized/subproblem.hpp"

namespace orthant::models {

class WorkingSetSolver {
 public:
  explicit WorkingSetSolver(State& state);

  /// From wherever the last call ended. With `rechecks`, the final gap is taken over the discarded columns too.
  [[nodiscard]] FitReport solve(double lambda, IterationLoop& loop, bool rechecks);

 private:
  void approach(double lambda, IterationLoop& loop);
  [[nodiscard]] Ending iterate(IterationLoop& loop, double admitted_share, bool rechecks);
  void certify();
  void screen();
  void admit(double share);
  [[nodiscard]] bool uses_gram() const;
  /// The Hessian is formed from one strip of rows in this many.
  [[nodiscard]] Index sampling_period() const;
  void update_gram();
  /// Returns why there is no further step, if so.
  [[nodiscard]] std::optional<Ending> step(double tolerance);

  State& state_;
  const Task& task_;
  Certificate certificate_;
  double last_lambda_ = 0;
  std::vector<Index> candidates_;  // not discarded at this lambda
  std::vector<Index> working_;
  BasicVector<bool> is_working_;
  Matrix gram_;  // with room to grow
  Index gram_size_ = 0;
  Vector centres_;  // of the working columns under the curvatures
  GrowingCholesky factor_;
  double rows_per_column_ = 48;  // in the sample for a dense logistic Hessian
  Index turn_ = 0;               // which rows are in it
  bool prefers_gram_ = false;
};

}  // namespace orthant::models
