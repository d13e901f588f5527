// The timing of one run beside its baseline.
#pragma once

#include <benchmark/benchmark.h>

#include <optional>

#include "problems.hpp"

namespace orthant::bench {

/// Times work(), and reports error_of(its last answer) to the harness, which gives a wrong answer no time.
void measure(benchmark::State& state, const auto& work, const auto& error_of) {
  std::optional<decltype(work())> answer;
  while (state.KeepRunning()) {
    answer.reset();
    answer.emplace(work());
  }
  if (answer) state.counters["error"] = error_of(*answer);
}

}  // namespace orthant::bench

/// Registers function(state, arguments...) under `name`, to be timed as the mean of `runs` runs.
#define ORTHANT_BENCHMARK(name, runs, function, ...) \
  BENCHMARK_CAPTURE(function, _, __VA_ARGS__)->Name(name)->Iterations(runs)->UseRealTime()->Unit(benchmark::kSecond)
