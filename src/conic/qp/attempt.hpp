// One method's run on a program. The method sees only the presolved and scaled form; whatever it hands in is judged
// in the original's terms, and the best of it is kept.
#pragma once

#include "conic/qp/check.hpp"
#include "conic/qp/presolve.hpp"
#include "conic/qp/scaling.hpp"
#include "core/iteration_loop.hpp"

namespace orthant::qp {

struct AttemptSettings {
  double tolerance = 0;
  bool presolve = true;
  bool keep_shape = false;
  bool shows_points = true;  ///< To the monitor; an auxiliary program's would mean nothing to it.
  /// If given, it alone says which point ends the attempt; it sees those that are within the tolerance.
  std::function<bool(const Point&)> settles{};
  /// The program with the outliers that this one lacks. Its gap is an aim, since its wider ranges ask more of a point.
  const Program* whole = nullptr;
};

class Attempt {
 public:
  Attempt(const Program& original, AttemptSettings settings, IterationLoop& loop);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] double tolerance() const { return settings_.tolerance; }
  /// What a gap in program() is relative to where its objective is 0.
  [[nodiscard]] double least_objective_size() const {
    return std::min(1.0, objective_floor(original_) / units_.of_objective);
  }
  /// An x of the original program in the method's terms.
  [[nodiscard]] Vector reduce(ConstVectorView x) const;
  /// And back.
  [[nodiscard]] Vector original_x(ConstVectorView x) const;

  [[nodiscard]] IterationLoop& loop() const { return loop_; }
  [[nodiscard]] std::optional<Status> limit_reached() const { return loop_.limit_reached(); }
  void record(double measure, ConstVectorView x);

  /// Returns the point's error: the worst of its measures, and at least the method's `own_error`.
  double submit(const Point& point, double own_error = 0);
  /// Each returns whether the ray, cleaned of noise, proves its claim, and then keeps it as the certificate.
  bool submit_infeasibility(ConstVectorView y, ConstVectorView x);
  bool submit_unboundedness(ConstVectorView direction);

  /// Keeps this x, without multipliers, whatever its error.
  void replace_best(const Vector& x);
  [[nodiscard]] bool is_feasible(ConstVectorView x) const;
  /// The best point's plain violation.
  [[nodiscard]] double best_violation() const;

  [[nodiscard]] bool is_solved() const { return error_ <= tolerance(); }
  [[nodiscard]] double error() const { return error_; }
  // In the original's terms.
  [[nodiscard]] const Point& best() const { return best_; }
  [[nodiscard]] const Measures& measures() const { return measures_; }
  [[nodiscard]] const Vector& certificate() const { return certificate_; }

 private:
  [[nodiscard]] Vector original_multipliers(ConstVectorView multipliers, Vector gradient) const;

  const Program& original_;
  AttemptSettings settings_;
  IterationLoop& loop_;
  Presolve presolve_;
  Program program_;
  Units units_;
  Point best_;
  Measures measures_;
  double error_ = infinity;
  Vector certificate_;
};

}  // namespace orthant::qp
