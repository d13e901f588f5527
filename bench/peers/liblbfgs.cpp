#include <lbfgs.h>

#include "measure.hpp"
#include "objectives.hpp"

namespace orthant::bench {
namespace {

void minimize_rosenbrock(benchmark::State& state, int memory) {
  const Vector start = rosenbrock_start(rosenbrock_size);
  lbfgs_parameter_t settings;
  lbfgs_parameter_init(&settings);
  settings.m = memory;
  settings.epsilon = 2e-8;
  const auto evaluate = [](void* /*user*/, const double* x, double* g, int n, double /*step*/) {
    return rosenbrock({x, n}, {g, n});
  };
  const auto work = [&] {
    Vector x = start;
    lbfgs(static_cast<int>(x.size()), x.data(), nullptr, evaluate, nullptr, nullptr, &settings);
    return x;
  };
  measure(state, work, rosenbrock_error);
}
ORTHANT_BENCHMARK("memory_6", 1, minimize_rosenbrock, 6);

}  // namespace
}  // namespace orthant::bench
