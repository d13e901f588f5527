// What the methods for a convex function share: evaluation, the best point, and the gap to a lower bound.
#pragma once

#include "core/iteration_loop.hpp"
#include "orthant/nonsmooth/convex.hpp"
#include "smooth/evaluator.hpp"

namespace orthant::nonsmooth {

class ConvexRun {
 public:
  ConvexRun(const Objective& f, ConstVectorView x0, const Polyhedron& constraints, const ConvexOptions& options);

  [[nodiscard]] const ConvexOptions& options() const { return options_; }
  /// Completed.
  [[nodiscard]] const Polyhedron& constraints() const { return constraints_; }
  [[nodiscard]] Index size() const { return f_.size(); }
  [[nodiscard]] const ConvexSolution& best() const { return best_; }
  [[nodiscard]] double first_length() const { return first_length_; }

  /// Evaluates the feasible point nearest to x0. Returns why there is none, if so.
  [[nodiscard]] std::optional<Ending> start(smooth::Iterate& point);
  /// False if the set is empty.
  bool project(VectorView x) const;
  /// False unless the value and the subgradient are finite.
  [[nodiscard]] bool evaluate(smooth::Iterate& point);

  void raise_bound(double bound);
  void set_local_bound(double bound) { best_.report.local_bound = bound; }
  /// The difference of values that counts as converged.
  [[nodiscard]] double enough() const { return loop_.tolerance() * scale(); }
  /// Why no further iteration should start, if so.
  [[nodiscard]] std::optional<Ending> ending();
  [[nodiscard]] IterationLoop& loop() { return loop_; }
  void count_iteration() { loop_.record(gap(), best_.x, best_.report.objective); }

  [[nodiscard]] ConvexSolution solution(Ending ending) &&;

 private:
  [[nodiscard]] double scale() const;
  [[nodiscard]] double gap() const;

  const ConvexOptions& options_;
  IterationLoop loop_;
  MinimizeReport counts_;
  smooth::Evaluator f_;
  Polyhedron constraints_;
  double first_length_ = 1;
  double first_change_ = 0;
  ConvexSolution best_;
};

inline constexpr Ending not_convex{Status::stalled,
                                   "a cut lies above the function; is it convex, and the subgradient right?"};
inline constexpr Ending left_domain{
    Status::non_finite,
    "the value or the subgradient is not finite at a feasible point; add bounds that keep x inside the domain"};

[[nodiscard]] Ending subgradient_method(ConvexRun& run);
[[nodiscard]] Ending cutting_plane_method(ConvexRun& run);
[[nodiscard]] Ending bundle_method(ConvexRun& run);

}  // namespace orthant::nonsmooth
