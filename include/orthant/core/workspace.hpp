// Scratch memory that outlives a solve, so that the next one of the same size allocates no vector.
#pragma once

#include <cstddef>
#include <vector>

#include "orthant/core/matrix.hpp"

namespace orthant {

/// Pass its address in the `workspace` option. It serves one solve at a time.
class Workspace {
 public:
  /// The memory that it holds.
  [[nodiscard]] Index bytes() const noexcept {
    Index total = 0;
    for (const Vector& block : blocks_) total += block.size() * Index{sizeof(double)};
    return total;
  }

 private:
  friend class WorkspaceLease;

  std::vector<Vector> blocks_;
  std::size_t leased_ = 0;
};

}  // namespace orthant
