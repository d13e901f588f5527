// Levenberg-Marquardt as a trust region (More). Each variable is measured by the largest length that its column of the
// Jacobian has had, so units do not matter. A variable that a bound holds is left out of the step.
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "orthant/core/threads.hpp"
#include "smooth/damped_solver.hpp"
#include "smooth/tables.hpp"
#include "sparse/scaling.hpp"

namespace orthant {
namespace {

using namespace smooth;

Vector column_lengths(const Jacobian& J) {
  if (const auto* sparse = std::get_if<SparseMatrix>(&J)) return column_norms(*sparse);
  const auto& dense = std::get<Matrix>(J);
  Vector lengths(dense.cols());
  for (Index j = 0; j < dense.cols(); ++j) lengths[j] = kernels::norm2(dense.column(j));
  return lengths;
}

class LevenbergMarquardt {
 public:
  LevenbergMarquardt(const Residuals& residuals, ConstVectorView x0, const ResidualOptions& options,
                     ResidualReport& report)
      : options_(options),
        report_(report),
        box_(options.lower, options.upper, x0.size()),
        evaluator_(residuals, x0, box_, report),
        point_{.x = Vector(x0), .r = {}},
        next_(point_),
        sizes_(x0.size()),
        scale_(x0.size()),
        gradient_(x0.size()),
        p_(x0.size()) {
    box_.project(point_.x);
  }

  Ending run(IterationLoop& loop) {
    evaluator_.evaluate(point_);
    first_norm_ = point_.norm;
    if (point_.norm == infinity)
      return {Status::non_finite, "a residual is not finite at the start; start inside the domain"};
    const double first_length = kernels::norm_inf(point_.x);
    for (bool has_moved = false; true;) {
      std::optional<Jacobian> J = evaluator_.jacobian(point_);
      if (!J) return {Status::non_finite, "the Jacobian is not finite; check it, or start elsewhere"};
      J_ = std::move(*J);
      const double measure = linearize();
      if (has_moved) loop.record(measure, point_.x, point_.norm * point_.norm / 2);

      const bool meets_tolerance = measure <= loop.tolerance();
      const bool is_at_origin =
          kernels::norm_inf(point_.x) <= 1e-12 * first_length && point_.norm <= 1e-20 * first_norm_;
      if (meets_tolerance && (options_.tolerance || measure == 0 || is_at_origin)) return {Status::converged};
      if (const auto limit = loop.limit_reached()) return {*limit};
      has_moved = step(meets_tolerance);
      if (has_moved || (cosine_ > loop.tolerance() && forget_sizes())) continue;
      if (cosine_ <= loop.tolerance() || is_at_rounding_level()) return {Status::converged};
      return {Status::stalled, "no step lowers the residual; the Jacobian may be wrong, or the residuals noisy"};
    }
  }

  [[nodiscard]] ResidualPoint& point() { return point_; }

  /// At the last point that was linearized.
  Vector standard_errors() {
    const Index n = point_.x.size();
    constexpr Index most_by_default = 1000;
    if (point_.r.size() <= n ||
        !options_.standard_errors.value_or(std::holds_alternative<Matrix>(J_) || n <= most_by_default))
      return {};
    const Vector lengths = column_lengths(J_);
    for (Index j = 0; j < n; ++j) scale_[j] = scale_[j] == 0 ? 0 : unit_scale(lengths[j]);
    solver_.prepare(J_, scale_, point_.r);
    Vector errors = solver_.inverse_diagonal();
    const double spread = point_.norm / std::sqrt(static_cast<double>(point_.r.size() - n));
    for (Index j = 0; j < n; ++j) {
      if (scale_[j] == 0 || errors[j] < infinity)
        errors[j] = scale_[j] == 0 ? 0 : spread * scale_[j] * std::sqrt(errors[j]);
    }
    return errors;
  }

 private:
  /// Updates the scale from the Jacobian. Returns the smaller of the residual's share of its first length and its
  /// largest cosine with a free column.
  double linearize() {
    as_operator(J_).apply(point_.r, gradient_, Transpose::yes);
    report_.gradient_norm = box_.projected_norm(point_.x, gradient_);
    const Vector lengths = column_lengths(J_);
    cosine_ = 0;
    for (Index j = 0; j < lengths.size(); ++j) {
      sizes_[j] = std::max(sizes_[j], lengths[j]);
      const bool is_held = box_.holds(j, point_.x[j], gradient_[j]);
      scale_[j] = is_held ? 0 : (sizes_[j] > 1e-300 ? 1 / sizes_[j] : 1);
      if (!is_held && gradient_[j] != 0) cosine_ = std::max(cosine_, std::abs(gradient_[j]) / lengths[j] / point_.norm);
    }
    return point_.norm == 0 ? 0 : std::min(cosine_, point_.norm / first_norm_);
  }

  /// The size of x in the units of the residual, which is about what rounding errors in that are relative to.
  [[nodiscard]] double weighted_size() const {
    Vector weighted = point_.x;
    kernels::multiply(sizes_, weighted, weighted);
    return kernels::norm2(weighted);
  }

  /// A column that was once far longer than it is now freezes its variable. False if there is none.
  bool forget_sizes() {
    const Vector lengths = column_lengths(J_);
    if (std::equal(lengths.begin(), lengths.end(), sizes_.begin(),
                   [](double now, double most) { return most <= 10 * now; }))
      return false;
    kernels::fill(sizes_, 0);
    radius_ = 0;
    has_shrunk_ = false;
    last_blind_length_ = infinity;
    return true;
  }

  /// The rounding error of the residuals, from their second difference over a tiny step. It shows cancellation too.
  double measure_noise() {
    Vector bend = point_.r;
    for (const double steps : {1, 2}) {
      for (Index j = 0; j < p_.size(); ++j) {
        const double shift = 1e-8 * point_.x[j];
        const double farthest = point_.x[j] + 2 * shift;
        next_.x[j] = point_.x[j] + (box_.clamp(j, farthest) == farthest ? steps * shift : 0);
      }
      evaluator_.evaluate(next_);
      if (next_.norm == infinity) return 0;
      kernels::axpy(steps == 1 ? -2 : 1, next_.r, bend);
    }
    return kernels::norm2(bend);
  }

  /// Whether the Gauss-Newton step would change the residual by no more than rounding x does, or its length by no
  /// more than its noise.
  bool is_at_rounding_level() {
    solver_.step(infinity, p_);
    kernels::multiply(scale_, p_, p_);
    const double change = kernels::norm2(as_operator(J_) * p_);
    if (change <= 1e-12 * weighted_size()) return true;
    // Where the residual is large, curvature that Gauss-Newton ignores keeps even a small cosine out of reach.
    const double noise = epsilon + measure_noise() / point_.norm;
    return std::pow(change / point_.norm, 2) <= 4 * noise || cosine_ * cosine_ <= std::min(1e3 * noise, 1e-11);
  }

  /// Moves next_ by the step, within the bounds. Returns the share of |r|^2 that the linear model promises to remove.
  double move() {
    for (Index j = 0; j < p_.size(); ++j) next_.x[j] = box_.clamp(j, point_.x[j] + scale_[j] * p_[j]);
    kernels::subtract(next_.x, point_.x, p_);
    const Vector change = as_operator(J_) * p_;
    return -2 * kernels::dot(change, point_.r) / point_.norm / point_.norm -
           std::pow(kernels::norm2(change) / point_.norm, 2);
  }

  /// False if no step is left to take.
  bool step(bool meets_tolerance) {
    solver_.prepare(J_, scale_, point_.r);
    const double size = weighted_size();
    if (radius_ == 0) radius_ = size > 0 ? size : point_.norm;
    const double noise = 64 * epsilon * (1 + size / point_.norm);
    for (int rejections = 0; rejections < 100; ++rejections) {
      const bool is_gauss_newton = solver_.step(radius_, p_);
      const double length = kernels::norm2(p_);
      const double promised = move();
      if (!is_gauss_newton && std::abs(promised) <= 4 * epsilon) {
        if (has_shrunk_ || meets_tolerance) return false;
        radius_ *= 100;
        continue;
      }
      if (next_.x == point_.x) return false;
      evaluator_.evaluate(next_);
      const double gained = 1 - std::pow(next_.norm / point_.norm, 2);

      // Below the noise the residual cannot judge a step, so Gauss-Newton goes on for as long as its steps shrink.
      const bool is_blind = promised <= noise && (is_gauss_newton || meets_tolerance);
      const double last_length = last_blind_length_;
      if (is_blind || gained > 100 * noise) last_blind_length_ = is_blind ? length : infinity;
      if (is_blind && (gained < -noise || length >= 0.99 * last_length || promised < 1e-24)) return false;
      if (!is_blind && !(gained >= promised / 4 && promised > 0)) {
        radius_ = std::min(radius_, length) * (gained > -1 ? 0.5 : 0.25);
        has_shrunk_ = true;
      }
      if (!is_blind && gained > 3 * promised / 4 && promised > 0) radius_ = std::max(radius_, 2 * length);
      if (is_blind || (promised > 0 && gained > 1e-4 * promised)) {
        std::swap(point_, next_);
        return true;
      }
    }
    return false;
  }

  const ResidualOptions& options_;
  ResidualReport& report_;
  Box box_;
  ResidualEvaluator evaluator_;
  ResidualPoint point_;
  ResidualPoint next_;
  Jacobian J_;
  DampedSolver solver_;
  Vector sizes_;
  Vector scale_;
  Vector gradient_;
  Vector p_;
  double first_norm_ = 0;
  double cosine_ = 0;
  double radius_ = 0;
  bool has_shrunk_ = false;
  double last_blind_length_ = infinity;
};

}  // namespace

ResidualSolution nonlinear_least_squares(const Residuals& residuals, ConstVectorView x0,
                                         const ResidualOptions& options) {
  validate(options);
  IterationLoop loop(Controls::from(options, 1e-8, 2000));
  const ScopedThreads threads(options.threads);
  ResidualReport report;
  report.method = "levenberg_marquardt";
  LevenbergMarquardt method(residuals, x0, options, report);
  const Ending ending = loop.run([&] { return method.run(loop); }, x0);
  if (ending.status == Status::converged) report.standard_errors = method.standard_errors();
  report.residual_norm = method.point().norm;
  report.objective = report.residual_norm * report.residual_norm / 2;
  conclude(report, ending, loop);
  return {.x = std::move(method.point().x), .report = std::move(report)};
}

}  // namespace orthant
