// Seeded random numbers that are the same with every compiler, which those of <random> are not.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

#include "orthant/core/vector.hpp"

namespace orthant {

/// SplitMix64 (Steele, Lea and Flood).
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
  }

  /// In [low, high).
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
  }

  /// Entries in [-1, 1).
  Vector uniform_vector(Index size) {
    auto x = Vector::uninitialized(size);
    for (double& entry : x) entry = uniform(-1, 1);
    return x;
  }

  /// In [0, count).
  Index below(Index count) { return static_cast<Index>(bits() % static_cast<std::uint64_t>(count)); }

  /// Fisher and Yates.
  void shuffle(auto& items) {
    for (auto count = items.size(); count > 1; --count) std::swap(items[count - 1], items[bits() % count]);
  }

  /// Standard normal, by Box and Muller.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::uint64_t state_;
};

}  // namespace orthant
