// The two methods that carry part of each step into the next.
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "smooth/descent.hpp"
#include "smooth/line_search.hpp"

namespace orthant::smooth {
namespace {

/// x' = x - step g + momentum (x - x_old)
class HeavyBall final : public Stepper {
 public:
  HeavyBall(Evaluator& evaluator, double step, double momentum)
      : evaluator_(evaluator), step_(step), momentum_(momentum), velocity_(evaluator.size()) {}

  [[nodiscard]] bool always_descends() const override { return false; }

  std::optional<Ending> step(const Iterate& point, Iterate& next) override {
    kernels::axpby(-step_, point.gradient, momentum_, velocity_);
    const double share =
        search_line(evaluator_, point, velocity_, 0, {.rule = LineSearch::fixed, .first_step = 1}, next);
    if (share < 1) kernels::scale(share, velocity_);
    return share > 0 ? std::nullopt : std::optional(no_step);
  }

  void restart() override { kernels::fill(velocity_, 0); }

 private:
  Evaluator& evaluator_;
  double step_;
  double momentum_;
  Vector velocity_;
};

/// A gradient step from a point beyond the last one (Nesterov). The loop's points are those extrapolated ones, where
/// the gradient is known. The momentum restarts when it points uphill (O'Donoghue and Candes). Without a Lipschitz
/// constant, the step is found by backtracking.
class Nesterov final : public Stepper {
 public:
  Nesterov(Evaluator& evaluator, const MinimizeOptions& options) : evaluator_(evaluator), d_(evaluator.size()) {
    if (options.lipschitz && options.strong_convexity) {
      const double root = std::sqrt(*options.lipschitz / *options.strong_convexity);
      steady_momentum_ = (root - 1) / (root + 1);
    }
    step_ = options.step_size.value_or(1 / options.lipschitz.value_or(infinity));
    knows_step_ = step_ > 0;
  }

  [[nodiscard]] bool always_descends() const override { return false; }

  std::optional<Ending> step(const Iterate& point, Iterate& next) override {
    kernels::axpby(-1, point.gradient, 0, d_);
    if (!knows_step_ && !find_step(point, next)) return no_step;
    if (last_.empty()) last_ = point.x;

    // last_ becomes the plain gradient step's point, and d_ its distance from the one before.
    kernels::axpby(1, point.x, step_, d_);
    kernels::subtract(d_, last_, d_);
    kernels::axpy(1, d_, last_);
    const bool restarts = kernels::dot(point.gradient, d_) > 0;
    if (restarts) weight_ = 1;
    const double last_weight = std::exchange(weight_, (1 + std::sqrt(1 + 4 * weight_ * weight_)) / 2);
    const double momentum = restarts ? 0 : steady_momentum_.value_or((last_weight - 1) / weight_);

    kernels::axpby(1, last_, momentum, d_);
    kernels::axpy(-1, point.x, d_);
    const double share = search_line(evaluator_, point, d_, 0, {.rule = LineSearch::fixed, .first_step = 1}, next);
    if (share < 1) restart();
    return share > 0 ? std::nullopt : std::optional(no_step);
  }

  void restart() override {
    last_ = Vector();
    weight_ = 1;
  }

 private:
  /// A step that gains at least half of what the slope promises, as 1 / L does.
  bool find_step(const Iterate& point, Iterate& scratch) {
    const double length = kernels::norm2(point.gradient);
    const SearchRequest request{
        .rule = LineSearch::armijo, .first_step = step_ > 0 ? 1.1 * step_ : 1 / length, .decrease = 0.5};
    step_ = search_line(evaluator_, point, d_, -length * length, request, scratch);
    return step_ > 0;
  }

  Evaluator& evaluator_;
  Vector d_;
  Vector last_;
  double step_ = 0;
  bool knows_step_ = false;
  double weight_ = 1;
  std::optional<double> steady_momentum_;
};

}  // namespace

std::unique_ptr<Stepper> make_heavy_ball(Evaluator& evaluator, const MinimizeOptions& options) {
  if (options.step_size && options.momentum)
    return std::make_unique<HeavyBall>(evaluator, *options.step_size, *options.momentum);
  if (!options.lipschitz || !options.strong_convexity) {
    fail(ErrorCode::invalid_argument,
         "method is heavy_ball, which needs lipschitz and strong_convexity, or step_size and momentum");
  }
  // Polyak's values, the best for a quadratic.
  const double sum = std::sqrt(*options.lipschitz) + std::sqrt(*options.strong_convexity);
  const double rate = (std::sqrt(*options.lipschitz) - std::sqrt(*options.strong_convexity)) / sum;
  return std::make_unique<HeavyBall>(evaluator, options.step_size.value_or(4 / (sum * sum)),
                                     options.momentum.value_or(rate * rate));
}

std::unique_ptr<Stepper> make_nesterov(Evaluator& evaluator, const MinimizeOptions& options) {
  return std::make_unique<Nesterov>(evaluator, options);
}

}  // namespace orthant::smooth
