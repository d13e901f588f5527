// Watching the heap: the test programs replace operator new to count what the library allocates.
#pragma once

#include <cstddef>
#include <functional>

namespace orthant::testing {

struct HeapUse {
  long allocations = 0;
  std::ptrdiff_t peak_bytes = 0;  ///< The most held at once, beyond what was held at the start.
  std::ptrdiff_t kept_bytes = 0;
};

/// The allocation with this number, counted from 1, fails.
HeapUse measure_heap(const std::function<void()>& action, long failing = 0);

}  // namespace orthant::testing
