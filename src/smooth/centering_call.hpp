// What every ready-made problem starts with.
#pragma once

#include "core/checks.hpp"
#include "core/stopwatch.hpp"
#include "orthant/core/threads.hpp"
#include "smooth/tables.hpp"

namespace orthant::smooth {

struct CenteringCall {
  Stopwatch clock;
  ScopedThreads threads;
  MinimizeOptions newton;
  ConstVectorView given_start;

  explicit CenteringCall(const CenteringOptions& options)
      : threads(options.threads),
        newton{.method = MinimizeMethod::newton,
               .tolerance = options.tolerance,
               .max_iterations = options.max_iterations.value_or(500),
               .time_limit = options.time_limit,
               .monitor = options.monitor},
        given_start(options.start) {
    validate(options);
  }

  [[nodiscard]] Vector start_or(Vector fallback) const {
    require_start(given_start, fallback.size());
    return given_start.empty() ? std::move(fallback) : Vector(given_start);
  }
};

}  // namespace orthant::smooth
