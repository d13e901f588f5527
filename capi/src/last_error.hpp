// The text behind orthant_last_error.
#pragma once

#include <string_view>

#include "orthant/core/error.hpp"

namespace orthant::detail {

/// Returns the code. It is exported so that the distributed library writes to the same text.
ORTHANT_API std::int32_t remember_error(ErrorCode code, std::string_view message) noexcept;

}  // namespace orthant::detail
