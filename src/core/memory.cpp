#include "core/memory.hpp"

#include <sys/mman.h>
#include <sys/sysinfo.h>

#include <algorithm>
#include <memory>
#include <new>

#include "core/container_limits.hpp"
#include "core/fail.hpp"
#include "core/scalar.hpp"
#include "orthant/core/vector.hpp"

namespace orthant {
namespace {

constexpr std::size_t cache_line = 64;
#ifdef ORTHANT_SANITIZED
constexpr bool is_sanitized = true;
#else
constexpr bool is_sanitized = false;
#endif

/// An aligned request bypasses glibc's cache of small blocks and takes several times as long, so this aligns by hand
/// and notes the offset in the byte before. That padding would hide an overrun from AddressSanitizer.
void* take_aligned(std::size_t bytes) noexcept {
  if (is_sanitized) return ::operator new(bytes, std::align_val_t{cache_line}, std::nothrow);
  auto* block = static_cast<unsigned char*>(::operator new(bytes + cache_line, std::nothrow));
  if (block == nullptr) return nullptr;
  const std::size_t offset = cache_line - reinterpret_cast<std::uintptr_t>(block) % cache_line;
  block[offset - 1] = static_cast<unsigned char>(offset);
  return block + offset;
}
constexpr std::size_t huge_page = std::size_t{2} << 20U;
constexpr double gigabyte = 1e9;

double machine_memory() {
  struct sysinfo machine{};
  if (sysinfo(&machine) != 0) return infinity;
  return static_cast<double>(machine.totalram + machine.totalswap) * machine.mem_unit;
}

}  // namespace

double memory_capacity() {
  static const double capacity = std::min(machine_memory(), container_limits().memory_bytes.value_or(infinity));
  return capacity;
}

void require_memory(std::string_view purpose, double bytes) {
  if (bytes > huge_page && bytes > memory_capacity()) {
    fail(ErrorCode::out_of_memory, "out of memory: {} needs {:.3g} GB, but there are only {:.3g} GB", purpose,
         bytes / gigabyte, memory_capacity() / gigabyte);
  }
}

void advise_huge_pages(void* memory, std::size_t bytes) noexcept {
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr) {
    madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
}

namespace detail {

void* allocate(Index count, std::size_t element_size) {
  if (count < 0) fail(ErrorCode::invalid_argument, "a vector cannot have {} entries", count);
  if (count == 0) return nullptr;
  const double wanted = static_cast<double>(count) * static_cast<double>(element_size);
  require_memory("an array", wanted);
  const std::size_t bytes = static_cast<std::size_t>(count) * element_size;
  void* memory = take_aligned(bytes);
  if (memory == nullptr) {
    fail(ErrorCode::out_of_memory, "out of memory: an array of {:.3g} MB could not be allocated", wanted / 1e6);
  }
  advise_huge_pages(memory, bytes);
  return memory;
}

void Deallocate::operator()(void* memory) const noexcept {
  if (memory == nullptr) return;
  auto* bytes = static_cast<unsigned char*>(memory);
  is_sanitized ? ::operator delete(memory, std::align_val_t{cache_line}) : ::operator delete(bytes - bytes[-1]);
}

}  // namespace detail
}  // namespace orthant
