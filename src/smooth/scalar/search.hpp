// What the methods in one variable share: the counted function, the loop and the answer so far.
#pragma once

#include <vector>
#include "core/iteration_loop.hpp"
#include "orthant/smooth/scalar.hpp"

namespace orthant::smooth {

struct Sample {
  double x;
  double value;
};

inline constexpr Interval everywhere{.lower = -infinity, .upper = infinity};
inline constexpr Ending not_finite_here{Status::non_finite,
                                        "the function or its derivative is not finite; keep to its domain"};

class ScalarSearch {
 public:
  /// Finite differences stay inside `domain`, with steps in proportion to x but not below `typical`.
  ScalarSearch(const ScalarFunction& f, Controls controls, Interval domain, double typical);

  [[nodiscard]] Sample sample(double x);
  /// For minimising: NaN counts as infinity.
  [[nodiscard]] Sample sample_height(double x);
  /// All that sample_height() has seen.
  [[nodiscard]] std::vector<Sample>& heights() { return heights_; }
  [[nodiscard]] double slope(double x);
  [[nodiscard]] double curvature(double x);

  [[nodiscard]] double tolerance() const { return loop_.tolerance(); }
  [[nodiscard]] std::optional<Ending> limit() const;
  /// Sets the answer, and counts an iteration.
  void advance(Sample best, double measure);
  void set_answer(Sample best);
  [[nodiscard]] Sample answer() const { return {.x = result_.x, .value = result_.report.value}; }
  [[nodiscard]] ScalarReport& report() { return result_.report; }

  /// Runs a method, which sets the answer and returns how it ended.
  ScalarSolution finish(std::string_view name, FunctionRef<Ending()> method);

 private:
  [[nodiscard]] double difference(FunctionRef<double(double)> function, double x, double widening);

  const ScalarFunction& f_;
  IterationLoop loop_;
  Interval domain_;
  double typical_;
  ScalarSolution result_{};
  std::vector<Sample> heights_;
};

void require_interval(Interval interval);
void require_point(const char* name, double x);

[[nodiscard]] std::optional<Interval> bracket(ScalarSearch& search, double start, double step);
/// Runs a local method on the interval, and again on a part of it for as long as it ends on a flat stretch.
[[nodiscard]] Ending past_flat_stretches(ScalarSearch& search, Interval interval, FunctionRef<Ending(Interval)> method);
[[nodiscard]] Ending branch_and_bound(ScalarSearch& search, Interval interval, double lipschitz);

}  // namespace orthant::smooth
