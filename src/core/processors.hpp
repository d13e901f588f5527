// The processors that this process has been granted.
#pragma once

#include <sched.h>

namespace orthant {

/// Whether OpenMP pins its threads, as OMP_PROC_BIND and OMP_PLACES make it do.
[[nodiscard]] bool are_threads_pinned();

/// A pinning OpenMP confines the main thread to one place as it loads, so that thread's own mask says too little.
[[nodiscard]] cpu_set_t granted_processors();

/// Gives the calling thread these processors until the end of the scope. A program that it starts inherits them.
class ThreadAffinity {
 public:
  explicit ThreadAffinity(const cpu_set_t& processors);
  ThreadAffinity(const ThreadAffinity&) = delete;
  ThreadAffinity& operator=(const ThreadAffinity&) = delete;
  ~ThreadAffinity();

  [[nodiscard]] bool has_taken_effect() const { return has_taken_effect_; }

 private:
  cpu_set_t previous_{};
  bool has_taken_effect_;
};

}  // namespace orthant
