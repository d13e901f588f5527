#include "core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#include "core/checkpoint.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {

int threads_for(double work) {
  // Waking a team costs a few microseconds, about as much as this many operations.
  constexpr double work_per_thread = 16384;
  if (work < 2 * work_per_thread) return 1;
  return static_cast<int>(std::min(work / work_per_thread, static_cast<double>(thread_count())));
}

int parts_for(Index size, Index item_work) {
  const int threads = threads_for(static_cast<double>(size) * static_cast<double>(item_work));
  return static_cast<int>(std::clamp<Index>(size, 1, threads));
}

void parallel_parts(int parts, FunctionRef<void(int)> body) {
  if (parts == 1) {
    body(0);
    return;
  }
  // Of several exceptions the lowest part's wins, as it would in a serial loop.
  std::exception_ptr failure;
  int failed_part = parts;
  const CallbackScope waiting;  // for the other threads, which may need this one's place inside BLAS
#pragma omp parallel for schedule(static, 1) num_threads(std::min(parts, thread_count()))
  for (int part = 0; part < parts; ++part) {
    try {
      const ScopedThreads serial(1);
      body(part);
    } catch (...) {
#pragma omp critical(orthant_failure)
      if (part < failed_part) {
        failed_part = part;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void parallel_steps(Index tasks, int workers, FunctionRef<bool(Index, int)> step) {
  constexpr Index none = -1;
  workers = static_cast<int>(std::clamp<Index>(tasks, 1, workers));
  std::atomic<Index> next = 0;
  std::array<Index, max_threads> paused;
  std::fill_n(paused.begin(), workers, none);
  while (true) {
    const Recess recess;
    parallel_parts(workers, [&](int worker) {
      Index& own = paused[static_cast<std::size_t>(worker)];
      try {
        for (Index task = own != none ? std::exchange(own, none) : next++; task < tasks && own == none;) {
          if (!step(task, worker)) task = next++;
          if (task < tasks && recess.is_due()) own = task;
        }
      } catch (...) {
        next = tasks;
        throw;
      }
    });
    if (std::count(paused.begin(), paused.begin() + workers, none) == workers) return;
    checkpoint();
  }
}

void parallel_tasks(Index tasks, int workers, FunctionRef<void(Index, int)> body) {
  parallel_steps(tasks, workers, [body](Index task, int worker) {
    body(task, worker);
    return false;
  });
}

void parallel_strides(int parts, FunctionRef<Index(int)> edge, Index stride,
                      FunctionRef<void(int, Index, Index)> body) {
  std::array<Index, max_threads> reached;
  for (int part = 0; part < parts; ++part) reached[static_cast<std::size_t>(part)] = edge(part);
  parallel_steps(parts, parts, [&](Index task, int /*worker*/) {
    const auto part = static_cast<int>(task);
    const Index begin = reached[static_cast<std::size_t>(part)];
    const Index last = edge(part + 1);
    const Index end = reached[static_cast<std::size_t>(part)] = std::min(begin + stride, last);
    body(part, begin, end);
    return end < last;
  });
}

void parallel_stages(Index stages, int parts, FunctionRef<void(Index, int)> body) {
#pragma omp parallel num_threads(std::min(parts, thread_count())) if (parts > 1)
  for (Index stage = 0; stage < stages; ++stage) {
#pragma omp for schedule(static, 1)
    for (int part = 0; part < parts; ++part) body(stage, part);
  }
}

void parallel_for(Index size, Index item_work, FunctionRef<void(Index, Index)> body) {
  const int parts = parts_for(size, item_work);
  if (parts == 1) return body(0, size);
  parallel_parts(parts, [&](int part) { body(part_begin(size, part, parts), part_begin(size, part + 1, parts)); });
}

}  // namespace orthant
