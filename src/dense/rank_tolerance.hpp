// The one rule by which every method decides a numerical rank.
#pragma once

#include <algorithm>
#include <optional>

#include "core/fail.hpp"
#include "core/scalar.hpp"

namespace orthant {

/// The share of the largest singular value at or below which another counts as zero: the caller's, or by default
/// max(m, n) epsilon, the size of the rounding errors of a stable factorization.
template <Scalar T = double>
Real<T> rank_tolerance(std::optional<Real<T>> given, Index rows, Index cols) {
  if (given && !(*given >= 0 && *given <= 1)) {
    fail(ErrorCode::invalid_argument, "the rank tolerance is {}, but must be from 0 to 1", *given);
  }
  return given.value_or(static_cast<Real<T>>(std::max(rows, cols)) * epsilon_of<T>);
}

}  // namespace orthant
