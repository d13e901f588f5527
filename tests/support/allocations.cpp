#include "support/allocations.hpp"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<long> allocations = 0;
std::atomic<long> failing_allocation = 0;
std::atomic<std::ptrdiff_t> held_bytes = 0;
std::atomic<std::ptrdiff_t> peak_bytes = 0;

void* take(std::size_t bytes, std::align_val_t alignment = std::align_val_t{16}) noexcept {
  if (++allocations == failing_allocation) return nullptr;
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(static_cast<std::size_t>(alignment), sizeof(void*)), bytes) != 0) return nullptr;
  const std::ptrdiff_t held = held_bytes += static_cast<std::ptrdiff_t>(malloc_usable_size(memory));
  for (std::ptrdiff_t peak = peak_bytes; held > peak && !peak_bytes.compare_exchange_weak(peak, held);) {
  }
  return memory;
}

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void give_back(void* memory) noexcept {
  held_bytes -= static_cast<std::ptrdiff_t>(malloc_usable_size(memory));
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t bytes) { return or_throw(take(bytes)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) { return or_throw(take(bytes, alignment)); }
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept { return take(bytes); }
void* operator new(std::size_t bytes, std::align_val_t alignment, const std::nothrow_t& /*tag*/) noexcept {
  return take(bytes, alignment);
}
void operator delete(void* memory) noexcept { give_back(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { give_back(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { give_back(memory); }
void operator delete(void* memory, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  give_back(memory);
}

namespace orthant::testing {

HeapUse measure_heap(const std::function<void()>& action, long failing) {
  const long allocations_before = allocations;
  const std::ptrdiff_t held_before = held_bytes;
  peak_bytes = held_before;
  failing_allocation = allocations_before + failing;
  action();
  failing_allocation = 0;
  return {.allocations = allocations - allocations_before,
          .peak_bytes = peak_bytes - held_before,
          .kept_bytes = held_bytes - held_before};
}

}  // namespace orthant::testing
