// The part of a dense matrix's SVD that lies above a level, at a cost that grows with the size of that part.
#pragma once

#include "orthant/dense/svd.hpp"

namespace orthant::nonsmooth {

/// A is finite.
[[nodiscard]] Svd<double> singular_values_above(ConstMatrixView A, double level);

}  // namespace orthant::nonsmooth
