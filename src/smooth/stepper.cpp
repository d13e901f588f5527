// A direction and a line search make a Stepper; and which Stepper each method is.
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "smooth/direction.hpp"
#include "smooth/line_search.hpp"

namespace orthant::smooth {
namespace {

double fixed_step(const MinimizeOptions& options) {
  if (options.step_size) return *options.step_size;
  if (!options.lipschitz)
    fail(ErrorCode::invalid_argument, "line_search is fixed, which needs a step_size or lipschitz");
  return options.strong_convexity ? 2 / (*options.lipschitz + *options.strong_convexity) : 1 / *options.lipschitz;
}

class SearchingStepper final : public Stepper {
 public:
  SearchingStepper(DirectionPointer direction, Evaluator& evaluator, const MinimizeOptions& options)
      : direction_(std::move(direction)),
        evaluator_(evaluator),
        d_(evaluator.size()),
        rule_(options.line_search == LineSearch::automatic ? direction_->usual_search() : options.line_search),
        fixed_step_(rule_ == LineSearch::fixed ? fixed_step(options) : 0) {}

  Assessment assess(const Iterate& point) override { return direction_->assess(point); }
  [[nodiscard]] bool sees_curvature() const override { return direction_->sees_curvature(); }
  [[nodiscard]] bool always_descends() const override { return rule_ != LineSearch::fixed; }

  std::optional<Ending> step(const Iterate& point, Iterate& next) override {
    while (!try_step(point, next)) {
      const bool had_a_guess = std::exchange(last_promise_, 0) > 0;
      if (!direction_->forget() && !had_a_guess) return no_step;
    }
    if (next.value > -infinity) direction_->learn(point, next);
    return std::nullopt;
  }

  void restart() override {
    direction_->forget();
    last_promise_ = 0;
  }

 private:
  bool try_step(const Iterate& point, Iterate& next) {
    const bool is_scaled = direction_->propose(point, d_);
    const double slope = kernels::dot(point.gradient, d_);
    if (!(slope < 0 && slope > -infinity)) return false;
    const SearchRequest request{.rule = rule_,
                                .first_step = first_step(point, is_scaled, slope),
                                .curvature = direction_->curvature(),
                                .longest_step = evaluator_.box().longest_step(point.x, d_)};
    const double step = search_line(evaluator_, point, d_, slope, request, next);
    if (step > 0 && !is_scaled) last_promise_ = -slope * step;
    return step > 0;
  }

  /// Without a scale, a step that promises as much as the last one did; at first, one of length 1.
  [[nodiscard]] double first_step(const Iterate& point, bool is_scaled, double slope) const {
    if (rule_ == LineSearch::fixed) return fixed_step_;
    if (is_scaled) return 1;
    if (last_promise_ > 0) return last_promise_ / -slope * (rule_ == LineSearch::armijo ? 2 : 1);
    return std::max(1.0, 1e-6 * kernels::norm_inf(point.x)) / kernels::norm2(d_);
  }

  DirectionPointer direction_;
  Evaluator& evaluator_;
  Vector d_;
  LineSearch rule_;
  double fixed_step_;
  double last_promise_ = 0;
};

/// More pairs save evaluations. They cost next to nothing in a small problem, and most of the time once they have
/// outgrown the cache.
Index default_memory(Index size) {
  if (size <= 100) return 30;
  return size <= 30000 ? 10 : 6;
}

DirectionPointer make_direction(MinimizeMethod method, Evaluator& evaluator, const MinimizeOptions& options) {
  using enum MinimizeMethod;
  const Index n = evaluator.size();
  const Index memory = options.memory.value_or(default_memory(n));
  switch (method) {
    case fletcher_reeves:
    case polak_ribiere:
    case hager_zhang: return make_conjugate(method);
    case bfgs:
    case dfp: return make_dense_quasi_newton(method, n);
    case lbfgs: return make_lbfgs(n, memory);
    case lbfgsb: return make_lbfgsb(n, options.memory.value_or(std::min<Index>(memory, 10)), evaluator.box());
    case newton: return make_newton(evaluator);
    case newton_cg: return make_newton_cg(evaluator);
    default: return make_steepest(method, n, options);
  }
}

}  // namespace

std::unique_ptr<Stepper> make_stepper(MinimizeMethod method, Evaluator& evaluator, const MinimizeOptions& options) {
  using enum MinimizeMethod;
  const bool is_trust_region = method == dogleg || method == steihaug || method == trust_exact;
  if (!is_trust_region && method != heavy_ball && method != nesterov) {
    return std::make_unique<SearchingStepper>(make_direction(method, evaluator, options), evaluator, options);
  }
  if (options.line_search != LineSearch::automatic && (is_trust_region || options.line_search != LineSearch::fixed)) {
    fail(ErrorCode::invalid_argument, "line_search is set, but this method chooses its own steps");
  }
  if (is_trust_region) return make_trust_region(method, evaluator, options);
  return method == heavy_ball ? make_heavy_ball(evaluator, options) : make_nesterov(evaluator, options);
}

}  // namespace orthant::smooth
