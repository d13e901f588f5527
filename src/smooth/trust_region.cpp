// Trust regions: minimise the quadratic model within a radius, and grow or shrink that by how well the model foretold
// the decrease. The three methods differ only in how they solve the subproblem.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/line_search.hpp"
#include "smooth/model_steps.hpp"

namespace orthant::smooth {
namespace {

class TrustRegion final : public Stepper {
 public:
  TrustRegion(MinimizeMethod method, Evaluator& evaluator, std::optional<double> radius)
      : method_(method),
        evaluator_(evaluator),
        radius_(radius.value_or(0)),
        p_(evaluator.size()),
        newton_(evaluator.size()),
        image_(evaluator.size()),
        truncated_(evaluator.size()) {}

  [[nodiscard]] bool sees_curvature() const override { return true; }

  Assessment assess(const Iterate& point) override {
    if (method_ == MinimizeMethod::steihaug) return {};
    H_ = evaluator_.hessian(point);
    if (!is_finite(H_)) return {.failure = bad_hessian};
    const Assessment assessment = newton_step(H_, point.gradient, cholesky_, shifts_, newton_);
    is_definite_ = assessment.decrement.has_value();
    return assessment;
  }

  std::optional<Ending> step(const Iterate& point, Iterate& next) override {
    const Index n = p_.size();
    const LinearOperator H =
        method_ == MinimizeMethod::steihaug
            ? evaluator_.hessian_operator(point)
            : LinearOperator(n, n, [this](ConstVectorView v, VectorView y) { multiply(H_, v, y); });
    if (radius_ == 0) radius_ = cauchy_length(H, point.gradient);
    if (!(radius_ < infinity)) radius_ = std::max(1.0, kernels::norm2(point.x));
    const double noise = noise_in(point.value);
    for (int rejections = 0; rejections < 100; ++rejections) {
      const double promised = solve_subproblem(H, point.gradient);
      if (std::isnan(promised)) return bad_hessian;
      // A model that failed above rounding level gets no benefit of the doubt below it.
      if (promised <= 0 || (rejections > 8 && promised <= noise)) break;
      kernels::copy(point.x, next.x);
      kernels::axpy(1, p_, next.x);
      if (next.x == point.x) break;
      evaluator_.begin(next);
      if (next.value == -infinity) return std::nullopt;

      double gained = point.value - next.value;
      if (gained >= -noise) {
        evaluator_.finish(next);
        const double by_slopes = -(kernels::dot(point.gradient, p_) + kernels::dot(next.gradient, p_)) / 2;
        if (gained <= noise || !std::isfinite(by_slopes)) gained = std::isfinite(by_slopes) ? by_slopes : -infinity;
      }
      const double length = kernels::norm2(p_);
      if (gained < promised / 4) radius_ = length / 4;
      if (gained > 3 * promised / 4) radius_ = std::max(radius_, 3 * length);
      if (gained > 1e-4 * promised) return std::nullopt;
    }
    radius_ = 0;
    return no_step;
  }

 private:
  /// How far the model falls along the negative gradient.
  double cauchy_length(const LinearOperator& H, ConstVectorView g) {
    const double length = kernels::norm2(g);
    kernels::axpby(-1 / length, g, 0, p_);
    H.apply(p_, image_);
    const double curvature = kernels::dot(p_, image_);
    return curvature > 0 ? length / curvature : infinity;
  }

  /// Down the gradient to the Cauchy point, and from there towards Newton's point (Powell).
  void follow_dogleg(const LinearOperator& H, ConstVectorView g) {
    const double cauchy = cauchy_length(H, g);
    kernels::scale(std::min(cauchy, radius_), p_);
    if (cauchy >= radius_) return;
    const double at_cauchy = model_decrease(H, g);
    const Vector corner = p_;
    kernels::subtract(newton_, p_, image_);
    if (kernels::norm2(image_) > 0) kernels::axpy(std::min(1.0, distance_to_boundary(p_, image_, radius_)), image_, p_);
    if (!is_definite_ && model_decrease(H, g) < at_cauchy) p_ = corner;
  }

  double model_decrease(const LinearOperator& H, ConstVectorView g) {
    H.apply(p_, image_);
    return -kernels::dot(g, p_) - kernels::dot(p_, image_) / 2;
  }

  /// Sets p_, and returns the decrease that the model promises.
  double solve_subproblem(const LinearOperator& H, ConstVectorView g) {
    if (method_ == MinimizeMethod::steihaug) return truncated_.solve(H, g, radius_, p_);
    if (is_definite_ && kernels::norm2(newton_) <= radius_) {
      kernels::copy(newton_, p_);
    } else if (method_ == MinimizeMethod::dogleg) {
      follow_dogleg(H, g);
    } else {
      exact_step(H_, g, radius_, cholesky_, p_);
    }
    return model_decrease(H, g);
  }

  MinimizeMethod method_;
  Evaluator& evaluator_;
  double radius_;  // 0 until it is chosen
  Hessian H_;
  bool is_definite_ = false;
  Vector p_;
  Vector newton_;
  Vector image_;
  ShiftedCholesky cholesky_;
  ShiftSearch shifts_;
  TruncatedCg truncated_;
};

}  // namespace

std::unique_ptr<Stepper> make_trust_region(MinimizeMethod method, Evaluator& evaluator,
                                           const MinimizeOptions& options) {
  return std::make_unique<TrustRegion>(method, evaluator, options.radius);
}

}  // namespace orthant::smooth
