// Refining a certificate whose sums cancel to a few digits into one whose sums cancel but for rounding.
#pragma once

#include "conic/qp/program.hpp"

namespace orthant::qp {

/// Changes the entries of v by the least relative amounts that make the nearly cancelled entries of M v vanish. Where
/// that needs a large change, because rows of M are nearly but not quite dependent, v stays about as it is.
[[nodiscard]] Vector sharpened(const SparseMatrix& M, ConstVectorView v);

}  // namespace orthant::qp
