// The interior-point method for semidefinite programs.
#pragma once

#include "conic/sdp/block_data.hpp"
#include "core/iteration_loop.hpp"

namespace orthant::sdp {

/// A point with a larger error is nowhere near a solution.
inline constexpr double far_error = 1e-3;

/// The answer is in the caller's units, whatever the blocks' scale.
[[nodiscard]] SdpSolution interior_point(const std::vector<BlockData>& blocks, ConstVectorView c, IterationLoop& loop);

}  // namespace orthant::sdp
