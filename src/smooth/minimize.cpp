// `minimize` without constraints or within bounds.
#include "orthant/smooth/minimize.hpp"

#include "core/fail.hpp"
#include "orthant/core/threads.hpp"
#include "smooth/descent.hpp"
#include "smooth/tables.hpp"

namespace orthant {
namespace {

using namespace smooth;

MinimizeMethod choose_method(const Objective& objective, const Box& box, const MinimizeOptions& options) {
  using enum MinimizeMethod;
  if (box.is_bounded() && options.method != automatic && options.method != lbfgsb) {
    fail(ErrorCode::invalid_argument, "method is {}, but only lbfgsb takes bounds",
         name_of(options.method, minimize_method_names));
  }
  if (options.method != automatic) return options.method;
  if (box.is_bounded()) return lbfgsb;
  if (objective.hessian) return newton;
  return objective.hessian_product && options.line_search == LineSearch::automatic ? steihaug : lbfgs;
}

}  // namespace

Minimum minimize(const Objective& objective, ConstVectorView x0, const MinimizeOptions& options) {
  const Stopwatch clock;
  validate(options);
  if (options.strong_convexity > options.lipschitz.value_or(infinity))
    fail(ErrorCode::invalid_argument, "strong_convexity cannot exceed lipschitz");
  const ScopedThreads threads(options.threads);
  Minimum result;
  Evaluator evaluator(objective, x0, Box(options.lower, options.upper, x0.size()), result.report);
  const MinimizeMethod method = choose_method(objective, evaluator.box(), options);
  result.report.method = name_of(method, minimize_method_names);
  result.x = descend(*make_stepper(method, evaluator, options), evaluator, x0, options, clock, result.report);
  return result;
}

}  // namespace orthant
