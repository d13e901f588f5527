// The text behind orthant_last_error.
#pragma once

#include <string_view>

#include "orthant/core/error.hpp"

namespace orthant::detail {

/// Returns the code.
std::int32_t remember_error(ErrorCode code, std::string_view message) noexcept;

}  // namespace orthant::detail
