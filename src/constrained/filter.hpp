// Waechter and Biegler's rule for accepting a step: it must lower the violation or the objective, and be dominated by
// no pair that the filter remembers. Near feasibility, a step that promises enough must lower the objective.
#pragma once

#include <vector>

#include "core/scalar.hpp"

namespace orthant::constrained {

class Filter {
 public:
  struct Pair {
    double violation = infinity;
    double objective = infinity;
  };

  explicit Filter(double first_violation) : unit_(std::max(1.0, first_violation)) {}

  void clear() { pairs_.clear(); }

  /// `slope` is the objective's along the whole step. Remembers `from` if the step only lowers the violation.
  [[nodiscard]] bool accepts(Pair from, Pair to, double slope, double length, Pair noise) {
    const auto improves_on = [&](Pair other) {
      return to.violation <= other.violation + noise.violation || to.objective <= other.objective + noise.objective;
    };
    if (!(to.violation <= 1e4 * unit_ && to.objective < infinity) ||
        !std::all_of(pairs_.begin(), pairs_.end(), improves_on))
      return false;
    const bool promises = slope < 0 && length * std::pow(-slope, 2.3) > std::pow(from.violation, 1.1);
    const bool delivers = to.objective <= from.objective + 1e-8 * length * slope + noise.objective;
    if (promises && from.violation <= 1e-4 * unit_) return delivers;
    const Pair margin{.violation = (1 - 1e-5) * from.violation, .objective = from.objective - 1e-8 * from.violation};
    if (!improves_on(margin)) return false;
    if (!promises || !delivers) pairs_.push_back(margin);
    return true;
  }

 private:
  double unit_;
  std::vector<Pair> pairs_;
};

}  // namespace orthant::constrained
