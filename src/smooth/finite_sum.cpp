// Mini-batch stochastic gradient. Its steps certify nothing, so only the whole gradient can say `converged`.
#include "orthant/smooth/finite_sum.hpp"

#include <numbers>

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "core/random.hpp"
#include "orthant/core/threads.hpp"
#include "smooth/tables.hpp"

namespace orthant {
namespace {

constexpr Index default_epochs = 100;

class StochasticDescent {
 public:
  StochasticDescent(const FiniteSum& sum, ConstVectorView x0, const FiniteSumOptions& options, Minimum& result)
      : sum_(sum),
        options_(options),
        result_(result),
        x_(x0),
        mean_(x0),
        velocity_(x0.size()),
        gradient_(x0.size()),
        order_(natural_order(sum.count)),
        random_(static_cast<std::uint64_t>(options.seed)) {}

  Ending run(IterationLoop& loop) {
    const double first_gradient = measure_whole();
    if (!std::isfinite(first_gradient))
      return {Status::non_finite, "the sum or its gradient is not finite at the start; start inside the domain"};
    const auto share_of_first = [&] { return first_gradient > 0 ? result_.report.gradient_norm / first_gradient : 0; };
    std::optional<Ending> ending;
    while (!ending) {
      if (options_.tolerance && share_of_first() <= *options_.tolerance) return {Status::converged};
      if (const auto limit = loop.limit_reached()) {
        ending = Ending{*limit};
      } else if (const std::optional<double> value = run_epoch(loop.iterations())) {
        kernels::copy(options_.averaging ? mean_ : x_, result_.x);
        if (options_.tolerance) measure_whole();
        loop.record(options_.tolerance ? share_of_first() : kernels::norm_inf(gradient_) / first_gradient, result_.x,
                    value);
      } else {
        ending = Ending{Status::non_finite, "the steps diverge; take a smaller step_size"};
      }
    }
    if (!options_.tolerance) measure_whole();
    return *ending;
  }

 private:
  double evaluate(ConstVectorView x, ConstIndexView terms) {
    ++result_.report.value_evaluations;
    ++result_.report.gradient_evaluations;
    return call_user(sum_.batch, x, terms, gradient_);
  }

  double measure_whole() {
    result_.report.objective = evaluate(result_.x, order_);
    return result_.report.gradient_norm =
               std::isfinite(result_.report.objective) ? kernels::norm_inf(gradient_) : infinity;
  }

  [[nodiscard]] double share_of_step(double epochs) const {
    switch (options_.schedule) {
      case StepSchedule::inverse_sqrt: return 1 / std::sqrt(1 + epochs);
      case StepSchedule::inverse: return 1 / (1 + epochs);
      case StepSchedule::cosine:
        return (1 + std::cos(std::numbers::pi * epochs /
                             static_cast<double>(options_.max_iterations.value_or(default_epochs)))) /
               2;
      default: return 1;
    }
  }

  /// Returns the mean of the terms as they were met, or nothing if one was not finite.
  std::optional<double> run_epoch(Index epoch) {
    for (Index i = sum_.count - 1; i > 0; --i) std::swap(order_[i], order_[random_.below(i + 1)]);
    const Index batch = std::min(options_.batch_size, sum_.count);
    const auto count = static_cast<double>(sum_.count);
    double mean_value = 0;
    for (Index first = 0; first < sum_.count; first += batch) {
      const Index size = std::min(batch, sum_.count - first);
      mean_value += evaluate(x_, order_.segment(first, size)) * static_cast<double>(size) / count;
      // A short last batch takes a step as much shorter, so that every term weighs the same.
      const double step = options_.step_size *
                          share_of_step(static_cast<double>(epoch) + static_cast<double>(first) / count) *
                          static_cast<double>(size) / static_cast<double>(batch);
      kernels::axpby(-step, gradient_, options_.momentum, velocity_);
      kernels::axpy(1, velocity_, x_);
      if (!std::isfinite(mean_value) || find_non_finite(x_) >= 0) return std::nullopt;
      const double weight = 2 / (++steps_ + 1);
      if (options_.averaging) kernels::axpby(weight, x_, 1 - weight, mean_);
    }
    return mean_value;
  }

  const FiniteSum& sum_;
  const FiniteSumOptions& options_;
  Minimum& result_;
  Vector x_;
  Vector mean_;
  Vector velocity_;
  Vector gradient_;
  IndexVector order_;
  Random random_;
  double steps_ = 0;
};

}  // namespace

Minimum minimize_sum(const FiniteSum& sum, ConstVectorView x0, const FiniteSumOptions& options) {
  validate(options);
  IterationLoop loop(Controls::from(options, 0, default_epochs));
  const ScopedThreads threads(options.threads);
  if (sum.count < 1 || !sum.batch)
    fail(ErrorCode::invalid_argument, "a finite sum needs a batch function and a count of at least 1");
  require_finite("x0", x0);
  Minimum result{.x = Vector(x0), .report = {}};
  result.report.method = "stochastic_gradient";
  StochasticDescent descent(sum, x0, options, result);
  conclude(result.report, loop.run([&] { return descent.run(loop); }, x0), loop);
  return result;
}

}  // namespace orthant
