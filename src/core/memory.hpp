// Large allocations: refusing the hopeless ones early, and making the rest fast.
#pragma once

#include <cstddef>
#include <string_view>

namespace orthant {

/// The machine's memory and swap in bytes, or the container's limit if that is lower.
[[nodiscard]] double memory_capacity();

/// Throws out_of_memory when `bytes` exceed the capacity. Linux would grant them and kill the process later.
void require_memory(std::string_view purpose, double bytes);

/// Asks for huge pages behind untouched memory, which saves most page faults and TLB misses.
void advise_huge_pages(void* memory, std::size_t bytes) noexcept;

}  // namespace orthant
