// The answer for one right-hand side, from that for a block of one.
#pragma once

#include "orthant/linear/solve.hpp"

namespace orthant {

template <class AnyReport>
[[nodiscard]] Result<Vector, AnyReport> only_column(Result<Matrix, AnyReport> block) {
  return {.x = Vector(block.x.values()), .report = std::move(block.report)};
}

}  // namespace orthant
