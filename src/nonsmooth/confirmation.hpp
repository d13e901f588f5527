// A test on whole norms is cheap, but one huge entry, a steep start or an x that runs away can pass it. So a point
// that has passed is confirmed entry by entry, against scales that are taken at that point alone.
#pragma once

#include "core/function_ref.hpp"
#include "core/iteration_loop.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "smooth/evaluator.hpp"

namespace orthant::nonsmooth {

/// An entry has a smaller scale than the whole, so it is allowed this many times the tolerance.
[[nodiscard]] inline double entry_slack(double tolerance) { return std::clamp(1 / std::sqrt(tolerance), 1.0, 1e3); }

/// The size against which an entry is judged: its own, unless that is lost beside the `largest` entry. One that has
/// all but vanished from what it was `before` has no size of its own, and is judged by that.
[[nodiscard]] inline double entry_size(double now, double before, double largest, double tolerance) {
  const bool has_vanished = std::abs(now) < 10 * entry_slack(tolerance) * tolerance * std::abs(before);
  return std::max({std::abs(now), has_vanished ? std::min(10 * std::abs(before), largest) : 0, 1e-8 * largest});
}

/// Compares iterates with the first, to tell a distant minimum from none.
class Journey {
 public:
  /// Only the first call counts.
  void begin(ConstVectorView x, double objective);
  [[nodiscard]] bool has_run_away(ConstVectorView x, double objective, double growth) const;
  /// Far out, a slope looks small beside the curvature. It is not if, across x, it rivals the whole fall so far.
  [[nodiscard]] bool is_still_falling(ConstVectorView x, double objective, ConstVectorView slope) const;

 private:
  double first_size_ = 0;
  double first_objective_ = 0;
};

inline constexpr Ending runs_away{Status::dual_infeasible,
                                  "x runs away while it stays feasible, so the objective seems unbounded"};

/// For f + g. An entry of the subgradient is compared with the change of that entry of f's gradient across the size of
/// x.
class Confirmation {
 public:
  /// Borrows all. If g is a set, f is evaluated only inside it.
  Confirmation(smooth::Evaluator& f, const Model& g, ConstVectorView x0, double tolerance);

  /// On the scale of the tolerance. The step from `before` mostly shows enough change; if not, it evaluates f nearby.
  [[nodiscard]] double measure(const smooth::Iterate& at, const smooth::Iterate& before, ConstVectorView subgradient);

 private:
  [[nodiscard]] double size_of(const smooth::Iterate& at, Index j) const;
  [[nodiscard]] double relative_distance(const smooth::Iterate& at, const smooth::Iterate& other) const;
  [[nodiscard]] double worst_entry(const smooth::Iterate& at, ConstVectorView subgradient,
                                   FunctionRef<double(Index)> change) const;
  [[nodiscard]] double measure_by_samples(const smooth::Iterate& at, ConstVectorView subgradient);

  smooth::Evaluator& f_;
  const Model& g_;
  ConstVectorView x0_;
  double tolerance_;
  double largest_ = 0;
  Index doubts_ = 0;
  Index next_sampling_ = 0;
};

}  // namespace orthant::nonsmooth
