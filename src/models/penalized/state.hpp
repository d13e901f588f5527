// One output's penalised problem at one point, and the certificate of that point.
//
//     loss(X w + b) + sum of l1[j] |w[j]| + l2[j] w[j]^2 / 2
#pragma once

#include <vector>

#include "models/penalized/loss.hpp"

namespace orthant::models {

struct Certificate {
  double objective = infinity;
  double gap = infinity;  ///< Absolute, as if the free coefficients were optimal.
  double gradient = 0;    ///< Of those, relative.
  double share = 1;       ///< Of the residuals, which makes them feasible for the dual.

  [[nodiscard]] double relative_gap() const { return gap == 0 ? 0 : gap / objective; }
  [[nodiscard]] double error() const { return max_or_nan(relative_gap(), gradient); }
};

class State {
 public:
  /// At w = 0, with the best intercept.
  State(const Task& task, Index output);

  const Task& task;
  Loss loss;
  Vector w;
  double intercept = 0;
  Vector linear;  ///< X w
  double loss_value = 0;
  Vector correlations;  ///< Of each centred column with the residuals: minus the loss's gradient.
  Vector l1;
  Vector l2;
  bool has_l1 = false;
  bool is_penalized = false;
  /// The columns that are not constant.
  std::vector<Index> usable;

  void set_lambda(double lambda);
  [[nodiscard]] double penalty(ConstVectorView coefficients) const;

  /// After a change of w.
  void refresh();
  /// After the loss has been evaluated at `linear`.
  void settle_intercept();
  void correlate(ConstIndexView columns);
  /// The largest ratio of a correlation to its l1 penalty.
  [[nodiscard]] double largest_violation() const;
  /// From the correlations of these columns. All others must be 0 at the optimum.
  [[nodiscard]] Certificate certify(ConstIndexView columns) const;

  [[nodiscard]] FitReport report(const Certificate& certificate, const char* method, Ending ending) const;

 private:
  double first_loss_;
};

}  // namespace orthant::models
