#include "sparse/metis_shield.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <mutex>

namespace orthant {
namespace {

/// While it lives, rand() draws from a private state. At its end, the two signals that METIS traps have their
/// handlers back with their flags.
class ProcessStateGuard {
 public:
  ProcessStateGuard()
      : callers_random_state_(initstate(1, private_random_state_.data(), private_random_state_.size())) {
    sigaction(SIGABRT, nullptr, &on_abort_);
    sigaction(SIGTERM, nullptr, &on_terminate_);
  }
  ProcessStateGuard(const ProcessStateGuard&) = delete;
  ProcessStateGuard& operator=(const ProcessStateGuard&) = delete;
  ~ProcessStateGuard() {
    sigaction(SIGABRT, &on_abort_, nullptr);
    sigaction(SIGTERM, &on_terminate_, nullptr);
    setstate(callers_random_state_);
  }

 private:
  alignas(std::int32_t) std::array<char, 128> private_random_state_{};
  char* callers_random_state_;
  struct sigaction on_abort_{};
  struct sigaction on_terminate_{};
};

}  // namespace

void shielded_from_metis(FunctionRef<void()> analysis) {
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  const ProcessStateGuard guard;
  analysis();
}

}  // namespace orthant
