// What all methods for a nonlinear program share: the verdict on each iterate, and the best one so far.
#pragma once

#include "constrained/kkt_check.hpp"
#include "core/iteration_loop.hpp"

namespace orthant::constrained {

class Run {
 public:
  Run(Problem& problem, IterationLoop& loop, ConstVectorView x0, bool uses_exact_hessian);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  Problem& problem;
  const bool uses_exact_hessian;

  [[nodiscard]] double tolerance() const { return loop_.tolerance(); }
  [[nodiscard]] IterationLoop& loop() { return loop_; }

  /// For a method that promises to evaluate the objective only where the inequalities hold.
  void stay_feasible() { check_.stays_feasible = true; }

  /// Measures an evaluated and differentiated point, and keeps it if it is the best.
  KktResiduals judge(const Point& point, ConstVectorView multipliers);
  /// Judges a point, and returns why the run is over, if it is. Unless it is a start, it counts an iteration.
  [[nodiscard]] std::optional<Ending> arrive(const Point& point, ConstVectorView multipliers, bool is_start = false);

  [[nodiscard]] ConstrainedSolution& best() { return best_; }
  /// Of the last point that was judged.
  [[nodiscard]] const KktResiduals& last() const { return last_; }
  [[nodiscard]] const Vector& last_x() const { return last_x_; }
  /// For a method that is stuck. A start at the solution shows only tiny gradients, as tiny units would, so this
  /// samples one nearby and judges the best point again.
  [[nodiscard]] bool confirms_best();
  /// For a method that has given up. Its multipliers may be all that is wrong with its best point.
  [[nodiscard]] bool passes_with_fitted_multipliers();
  /// Keeps this point whatever its merit.
  void keep(const Point& point, ConstVectorView multipliers, const KktResiduals& residuals);

  /// A point from which the method will get lower, if the best one is at or near a saddle point.
  [[nodiscard]] std::optional<Vector> way_off_saddle();
  /// Set by a method whose last Newton system had the inertia of a minimum without any shift.
  bool has_shown_convexity = false;

  [[nodiscard]] ConstrainedSolution solution(Ending ending) &&;

 private:
  void update_floors(const Point& point);
  [[nodiscard]] bool is_better(const Point& point, const KktResiduals& residuals) const;

  IterationLoop& loop_;
  KktMeter meter_;
  Floors floors_;
  double largest_gradient_ = 0;
  double curvature_ = 0;
  double start_size_;
  Vector last_x_;
  Vector last_gradient_;
  ScaledKktCheck check_;
  KktResiduals last_;
  bool has_judged_ = false;
  bool has_passed_once_ = false;
  bool has_huge_multipliers_ = false;
  ConstrainedSolution best_;
  Vector admissible_;
  Vector best_multipliers_;
};

inline constexpr Ending no_finite_start{
    Status::non_finite, "a function or its derivative is not finite at the start; start inside the domain"};
inline constexpr Ending contradiction{Status::primal_infeasible,
                                      "the constraints contradict one another; drop or widen one"};
inline constexpr Ending no_progress{Status::line_search_failed, "no step makes progress; are the derivatives right?"};

/// Each starts from x, which need not be within its bounds.
[[nodiscard]] Ending sqp(Run& run, ConstVectorView x);
[[nodiscard]] Ending interior_point(Run& run, ConstVectorView x);
[[nodiscard]] Ending barrier(Run& run, ConstVectorView x);
[[nodiscard]] Ending augmented_lagrangian(Run& run, ConstVectorView x);
/// These start from a feasible x.
[[nodiscard]] Ending rosen(Run& run, ConstVectorView x);
[[nodiscard]] Ending over_polyhedron(Run& run, ConstVectorView x, ConstrainedMethod method);

}  // namespace orthant::constrained
