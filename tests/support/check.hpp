// Assertions that most tests need.
#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <limits>
#include <string>
#include <string_view>

#include "orthant/core/matrix.hpp"

namespace orthant::testing {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double inf = std::numeric_limits<double>::infinity();

/// Empty when `action` throws an Error with this code whose message contains `words`; otherwise what it did.
std::string unexpected_outcome(const std::function<void()>& action, ErrorCode code, std::string_view words);

/// The largest |x[i] - y[i]|; infinity when the shapes differ or a difference is NaN.
double distance(ConstVectorView x, ConstVectorView y);
double distance(ConstMatrixView A, ConstMatrixView B);

}  // namespace orthant::testing

/// CHECK_ERROR(solve(A, b), size_mismatch, "b has 3 entries")
#define CHECK_ERROR(expression, code, words)                                                                       \
  CHECK(::orthant::testing::unexpected_outcome([&] { static_cast<void>(expression); }, ::orthant::ErrorCode::code, \
                                               words) == std::string())
