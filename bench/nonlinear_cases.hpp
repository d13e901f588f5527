// The nonlinear programs that Orthant and its peers share.
#pragma once

#include "measure.hpp"
#include "support/hock_schittkowski.hpp"

namespace orthant::bench {

inline constexpr Index control_steps = 33'340;

/// Each problem is timed as the mean of this many runs.
inline bool register_hock_schittkowski(void (*run)(benchmark::State&, const testing::HockSchittkowski&), int runs) {
  for (const testing::HockSchittkowski& problem : testing::hock_schittkowski()) {
    benchmark::RegisterBenchmark(("hock_schittkowski/" + std::to_string(problem.number)).c_str(), run, problem)
        ->Iterations(runs)
        ->UseRealTime()
        ->Unit(benchmark::kSecond);
  }
  return true;
}

}  // namespace orthant::bench
