// A QP with bounds alone, after More and Toraldo: steps along the projected gradient choose a face of the box, and
// Newton's step minimises on it. Both search along the projection of their direction, so many bounds change at once.
#include "conic/qp/methods.hpp"
#include "core/kernels.hpp"

namespace orthant::qp {
namespace {

class ProjectedNewton {
 public:
  ProjectedNewton(Attempt& attempt, KktSolver& kkt, ConstVectorView start)
      : attempt_(attempt),
        program_(attempt.program()),
        kkt_(kkt),
        point_(Point::zero(program_)),
        x_(point_.x),
        direction_(point_.multipliers.size()),
        diagonal_(direction_.size(), 1),
        right_side_(direction_.size()),
        allowed_(direction_.size()),
        move_(x_.size()),
        image_(x_.size()) {
    for (Index j = 0; j < x_.size(); ++j) x_[j] = program_.clamp(j, start.empty() ? 0 : start[j]);
    gradient_ = gradient_at(program_, x_);
  }

  Ending run(Index patience) {
    double error = submit();
    for (Index done = 0; done < patience && error > 1e-3 * attempt_.tolerance(); ++done) {
      if (const auto limit = attempt_.limit_reached()) return {attempt_.is_solved() ? Status::converged : *limit};
      double gain = 0;
      for (int step = 0; step < 4; ++step) gain += descend();
      if (!find_newton_step()) break;
      if (attempt_.submit_unboundedness(direction_.segment(0, x_.size()))) return {Status::dual_infeasible};
      gain += search(1);
      gradient_ = gradient_at(program_, x_);
      const double before = std::exchange(error, submit());
      attempt_.record(error, x_);
      if (gain == 0 || (attempt_.is_solved() && error > before / 2)) break;
    }
    return gave_up(attempt_);
  }

 private:
  [[nodiscard]] bool is_held(Index j) const { return x_[j] == program_.pressed_bound(j, gradient_[j]); }

  double submit() {
    double slope = 0;
    for (Index j = 0; j < x_.size(); ++j) {
      point_.multipliers[j] = is_held(j) ? gradient_[j] : 0;
      if (!is_held(j)) slope = max_or_nan(std::abs(gradient_[j]) / (1 + std::abs(program_.c[j])), slope);
    }
    return attempt_.submit(point_, slope / (1 + 1e-4 * kernels::norm_inf(x_)));
  }

  double descend() {
    const VectorView direction = direction_.segment(0, x_.size());
    for (Index j = 0; j < x_.size(); ++j) direction[j] = is_held(j) ? 0 : -gradient_[j];
    program_.Q.apply(direction, image_);
    const double squared = kernels::dot(direction, direction);
    return squared > 0 ? search(squared / std::max(kernels::dot(direction, image_), 1e-8 * squared)) : 0;
  }

  /// A huge diagonal entry holds a variable, and keeps the pattern.
  bool find_newton_step() {
    constexpr double holding = 1e40;
    for (Index j = 0; j < x_.size(); ++j) {
      const bool is_on_bound = x_[j] == program_.lower[j] || x_[j] == program_.upper[j];
      diagonal_[j] = is_on_bound ? holding : 0;
      right_side_[j] = is_on_bound ? 0 : -gradient_[j];
    }
    if (!kkt_.factorize(diagonal_, {.primal = 1e-11, .dual = 0})) return false;
    kkt_.solve(right_side_, direction_);
    kernels::fill(allowed_, 1e-12 * kernels::norm_inf(right_side_) + std::numeric_limits<double>::min());
    kkt_.refine(right_side_, direction_, allowed_, 2);
    for (Index j = 0; j < x_.size(); ++j) direction_[j] = diagonal_[j] == holding ? 0 : direction_[j];
    return true;
  }

  /// Moves to the projection of x + length * direction, shortened until it gains enough. Returns the gain.
  double search(double length) {
    for (int tries = 0; tries < 60; ++tries, length /= tries < 8 ? 2 : 4) {
      for (Index j = 0; j < x_.size(); ++j) move_[j] = program_.clamp(j, x_[j] + length * direction_[j]) - x_[j];
      program_.Q.apply(move_, image_);
      const double slope = kernels::dot(gradient_, move_);
      const double change = slope + kernels::dot(move_, image_) / 2;
      if (slope == 0) break;
      if (!(slope < 0 && change <= 0.01 * slope)) continue;
      for (Index j = 0; j < x_.size(); ++j) x_[j] = program_.clamp(j, x_[j] + length * direction_[j]);
      kernels::axpy(1, image_, gradient_);
      return -change;
    }
    return 0;
  }

  Attempt& attempt_;
  const Program& program_;
  KktSolver& kkt_;
  Point point_;
  VectorView x_;
  Vector gradient_;
  Vector direction_;
  Vector diagonal_;
  Vector right_side_;
  Vector allowed_;
  Vector move_;
  Vector image_;
};

}  // namespace

Ending projected_newton(Attempt& attempt, KktSolver& kkt, ConstVectorView start, Index patience) {
  return ProjectedNewton(attempt, kkt, start).run(patience);
}

}  // namespace orthant::qp
