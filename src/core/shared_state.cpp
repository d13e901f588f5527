// The state itself, and its way through fork().
#include "core/shared_state.hpp"

#include <pthread.h>
#include <sys/stat.h>

namespace orthant {
namespace {

constinit ProcessState process;
constinit thread_local ThreadState own{.process = process};
constinit thread_local bool forks_among_threads = false;

/// Linux gives this folder two links, and one more for each thread.
bool has_other_threads() {
  struct stat tasks{};
  return stat("/proc/self/task", &tasks) != 0 || tasks.st_nlink != 3;
}

// A lock that another thread holds would never be released in the child, and OpenBLAS frees its buffers as the process
// forks. So the fork waits until no thread is inside METIS or BLAS.
void before_fork() {
  process.metis_turn.lock();
  process.blas_gate.close(own.blas_ticket);
  forks_among_threads = has_other_threads();
}

void in_parent() {
  process.blas_gate.reopen();
  process.metis_turn.unlock();
}

// libgomp would wait for ever for the threads of its old team. A thread that the child starts gets a new one.
void in_child() {
  own.has_lost_team = own.has_lost_team || forks_among_threads;
  process.blas_gate.forget_waiters();
  in_parent();
}

// At load time, because the program's own parallel regions leave a team too.
[[maybe_unused]] const int registration = pthread_atfork(before_fork, in_parent, in_child);

}  // namespace

ThreadState& detail::thread_state() noexcept { return own; }

}  // namespace orthant
