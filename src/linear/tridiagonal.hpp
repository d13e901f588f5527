// TridiagonalLu from a banded matrix.
#pragma once

#include <memory>

#include "orthant/linear/banded.hpp"

namespace orthant {

/// A wider band is an error.
[[nodiscard]] std::unique_ptr<Factorization> factorize_tridiagonal(const BandedMatrix& A);

}  // namespace orthant
