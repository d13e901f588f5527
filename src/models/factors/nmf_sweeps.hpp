// Improving one factor F >= 0 of min |X - F H^T|, which needs only the Gram matrix G = H^T H and the pull P = X H.
#pragma once

#include "orthant/core/matrix.hpp"

namespace orthant::models {

/// Solves for each block of 1, 2 or 3 columns in turn, exactly. It repeats that up to `sweeps` times, while a sweep
/// still moves F by `enough` of what the first did. A column whose partner in H is zero stays as it is.
void sweep_factor(ConstMatrixView G, ConstMatrixView P, MatrixView F, Index block, int sweeps, double enough);

/// The squared projected gradient, with each column over the length of its partner.
[[nodiscard]] double squared_stationarity(ConstMatrixView G, ConstMatrixView P, ConstMatrixView F);

}  // namespace orthant::models
