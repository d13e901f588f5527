// Undoing the units of the rows by a diagonal congruence: each F becomes D F D, and then Y is D times the new Y times
// D. The HKM direction is the same in any such units, but the starting point and the norms are not.
#pragma once

#include "conic/sdp/block_data.hpp"

namespace orthant::sdp {

struct Balance {
  Vector exponents;   ///< Of the diagonal of D, to base 2, through all blocks.
  double change = 1;  ///< The most by which D changes the ratio of two rows.
  double disparity =
      1;  ///< The ratio of the largest row to the smallest, each by its largest entry beside its matrix's.
};

[[nodiscard]] Balance find_balance(const std::vector<BlockData>& blocks, ConstVectorView c);

/// Scales the terms by powers of two, and keeps those as the blocks' `scale`.
void apply(const Balance& balance, std::vector<BlockData>& blocks);

}  // namespace orthant::sdp
