// Parallel loops. Work is cut into parts that depend only on its size and on thread_count(), and partial results
// combine in a fixed order, so the bits do not depend on timing or on how many threads OpenMP really grants.
// An exception thrown by a body reaches the caller.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <type_traits>

#include "core/function_ref.hpp"
#include "orthant/core/types.hpp"

namespace orthant {

inline constexpr int max_threads = 256;

/// How many threads pay off on `work` simple operations, such as a load and a multiply-add each.
[[nodiscard]] int threads_for(double work);

/// Runs body(0), ..., body(parts - 1), one thread each.
void parallel_parts(int parts, FunctionRef<void(int part)> body);

/// Runs body(task, worker) for each task, handing them in order to whichever of `workers` threads is free. For
/// uneven work; `worker` selects scratch space and must not influence the result. It passes checkpoints between tasks.
void parallel_tasks(Index tasks, int workers, FunctionRef<void(Index task, int worker)> body);

/// The same for long tasks: step(task, worker) is called, with one `worker`, until it returns that there is no more.
/// Checkpoints come between steps.
void parallel_steps(Index tasks, int workers, FunctionRef<bool(Index task, int worker)> step);

/// Each part covers [edge(part), edge(part + 1)) by calls of body(part, begin, end), at least one, of up to `stride`
/// items. Checkpoints come between them.
void parallel_strides(int parts, FunctionRef<Index(int part)> edge, Index stride,
                      FunctionRef<void(int part, Index begin, Index end)> body);

/// A stride that takes a small part of a second, for items of `item_work` operations each.
[[nodiscard]] inline Index stride_for(Index item_work) {
  constexpr Index stride_work = 500'000'000;
  return 1 + stride_work / (1 + item_work);
}

/// Runs body(stage, part) for every part of one stage after another, on a team that stays together.
/// Unlike the other bodies here, this one must not throw.
void parallel_stages(Index stages, int parts, FunctionRef<void(Index stage, int part)> body);

/// Where part `part` of `parts` equal shares of [0, size) begins. part == parts gives `size`.
[[nodiscard]] inline Index part_begin(Index size, int part, int parts) {
  return size / parts * part + size % parts * part / parts;
}

/// The number of parts for `size` items that cost `item_work` operations each.
[[nodiscard]] int parts_for(Index size, Index item_work);

/// Runs body(begin, end) on equal shares of [0, size).
void parallel_for(Index size, Index item_work, FunctionRef<void(Index begin, Index end)> body);

/// Combines body(0), ..., body(parts - 1) from left to right.
template <class Body, class Combine = std::plus<>>
[[nodiscard]] auto reduce_parts(int parts, const Body& body, const Combine& combine = {}) {
  if (parts == 1) return body(0);
  std::array<std::invoke_result_t<Body, int>, max_threads> partial;
  parallel_parts(parts, [&](int part) { partial[static_cast<std::size_t>(part)] = body(part); });
  auto total = partial[0];
  for (int part = 1; part < parts; ++part) total = combine(total, partial[static_cast<std::size_t>(part)]);
  return total;
}

/// Combines body(begin, end) over equal shares of [0, size); by default it sums.
template <class Body, class Combine = std::plus<>>
[[nodiscard]] auto parallel_reduce(Index size, Index item_work, const Body& body, const Combine& combine = {}) {
  const int parts = parts_for(size, item_work);
  const auto share = [&](int part) { return body(part_begin(size, part, parts), part_begin(size, part + 1, parts)); };
  return reduce_parts(parts, share, combine);
}

}  // namespace orthant
