// The entry point for f + g.
#include "nonsmooth/composite_run.hpp"
#include "nonsmooth/tables.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {

CompositeSolution minimize_composite(const Objective& f, const ProximalOperator& g, ConstVectorView x0,
                                     const CompositeOptions& options) {
  using namespace nonsmooth;
  validate(options);
  const ScopedThreads threads(options.threads);
  const CompositeMethod method =
      options.method == CompositeMethod::automatic ? CompositeMethod::accelerated : options.method;
  IterationLoop loop(Controls::from(options, 1e-8, method == CompositeMethod::proximal_newton ? 500 : 100'000));
  CompositeRun run(f, g.model(), x0, loop);
  const auto iterate = [&] {
    if (method == CompositeMethod::proximal_newton) return proximal_newton(run);
    return method == CompositeMethod::coordinate ? coordinate_descent(run, options) : proximal_gradient(run, options);
  };
  const Ending ending = loop.run(iterate, x0);
  CompositeSolution answer = std::move(run).solution();
  answer.report.method = name_of(method, composite_method_names);
  conclude(answer.report, ending, loop);
  return answer;
}

}  // namespace orthant
