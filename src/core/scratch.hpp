// Scratch space inside an object that several threads may use at once.
#pragma once

#include <mutex>

namespace orthant {

/// One caller at a time reuses the kept space, so that a loop allocates nothing. A second brings its own.
template <class Space>
class Scratch {
 public:
  void use(const auto& work) const {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    Space own;
    work(lock.owns_lock() ? kept_ : own);
  }

 private:
  mutable std::mutex mutex_;
  mutable Space kept_;
};

}  // namespace orthant
